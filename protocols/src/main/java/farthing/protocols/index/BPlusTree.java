package farthing.protocols.index;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A B+-tree with linked leaves, so that a range costs one descent and its own length. */
final class BPlusTree<V> implements Index<V> {
    private static final int MAX_KEYS = 64;
    private static final int MIN_KEYS = MAX_KEYS / 4;

    /** In an inner node, key i is the least that child i + 1 may hold. */
    private static final class Node<V> {
        final List<CacheKey> keys = new ArrayList<>();
        final List<V> values = new ArrayList<>();
        final List<Node<V>> children = new ArrayList<>();

        @Nullable
        Node<V> nextLeaf;

        boolean isLeaf() {
            return children.isEmpty();
        }

        int find(CacheKey key) {
            return Collections.binarySearch(keys, key);
        }

        int childFor(CacheKey key) {
            return Math.abs(find(key) + 1);
        }
    }

    private Node<V> root = new Node<>();
    private int size;

    @Override
    public @Nullable V get(CacheKey key) {
        Node<V> leaf = leafFor(key);
        int position = leaf.find(key);
        return position < 0 ? null : leaf.values.get(position);
    }

    @Override
    public void put(CacheKey key, V value) {
        insert(root, key, value);
        if (root.keys.size() > MAX_KEYS) {
            Node<V> above = new Node<>();
            above.children.add(root);
            split(above, 0);
            root = above;
        }
    }

    @Override
    public void remove(CacheKey key) {
        delete(root, key);
        if (root.children.size() == 1) {
            root = root.children.get(0);
        }
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public List<CacheKey> keysIn(HashRange range) {
        List<CacheKey> found = new ArrayList<>();
        for (Node<V> leaf = leafFor(CacheKey.before(range.first())); leaf != null; leaf = leaf.nextLeaf) {
            for (CacheKey key : leaf.keys) {
                if (key.hash() > range.last()) {
                    return found;
                } else if (key.hash() >= range.first()) {
                    found.add(key);
                }
            }
        }
        return found;
    }

    private Node<V> leafFor(CacheKey key) {
        Node<V> node = root;
        while (!node.isLeaf()) {
            node = node.children.get(node.childFor(key));
        }
        return node;
    }

    private void insert(Node<V> node, CacheKey key, V value) {
        if (!node.isLeaf()) {
            int child = node.childFor(key);
            insert(node.children.get(child), key, value);
            splitIfFull(node, child);
            return;
        }
        int position = node.find(key);
        if (position >= 0) {
            node.values.set(position, value);
        } else {
            node.keys.add(-position - 1, key);
            node.values.add(-position - 1, value);
            size++;
        }
    }

    private void delete(Node<V> node, CacheKey key) {
        if (node.isLeaf()) {
            int position = node.find(key);
            if (position >= 0) {
                node.keys.remove(position);
                node.values.remove(position);
                size--;
            }
            return;
        }
        int child = node.childFor(key);
        delete(node.children.get(child), key);
        if (node.children.get(child).keys.size() < MIN_KEYS) {
            // Merging and splitting again does the work of borrowing from a sibling.
            int left = Math.max(0, child - 1);
            merge(node, left);
            splitIfFull(node, left);
        }
    }

    private void splitIfFull(Node<V> parent, int child) {
        if (parent.children.get(child).keys.size() > MAX_KEYS) {
            split(parent, child);
        }
    }

    private void split(Node<V> parent, int child) {
        Node<V> left = parent.children.get(child);
        Node<V> right = new Node<>();
        int half = left.keys.size() / 2;
        parent.keys.add(child, left.keys.get(half));
        parent.children.add(child + 1, right);
        if (left.isLeaf()) {
            moveTail(left.keys, half, right.keys);
            moveTail(left.values, half, right.values);
            right.nextLeaf = left.nextLeaf;
            left.nextLeaf = right;
        } else {
            moveTail(left.keys, half + 1, right.keys);
            moveTail(left.children, half + 1, right.children);
            left.keys.remove(half);
        }
    }

    private void merge(Node<V> parent, int child) {
        Node<V> left = parent.children.get(child);
        Node<V> right = parent.children.remove(child + 1);
        CacheKey separator = parent.keys.remove(child);
        if (!left.isLeaf()) {
            left.keys.add(separator);
        }
        left.keys.addAll(right.keys);
        left.values.addAll(right.values);
        left.children.addAll(right.children);
        left.nextLeaf = right.nextLeaf;
    }

    private static <T> void moveTail(List<T> from, int start, List<T> to) {
        List<T> tail = from.subList(start, from.size());
        to.addAll(tail);
        tail.clear();
    }
}
