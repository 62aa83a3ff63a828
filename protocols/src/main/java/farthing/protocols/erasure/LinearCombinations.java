package farthing.protocols.erasure;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.Arrays;

/** Multiplies a matrix over GF(256) by equally long byte arrays: the inner loop of encoding and decoding. */
final class LinearCombinations {
    /** 4 KiB an input, so that the blocks of a usual code stay in the first-level cache together. */
    private static final int BLOCK_WORDS = 512;

    /** Below this length, setting up the blocks costs more than it saves. */
    private static final int MIN_BLOCKED_BYTES = 64;

    private LinearCombinations() {}

    /** For each row, the sum of {@code row[j] * inputs[j]} over the inputs. */
    static byte[][] of(int[][] rows, byte[][] inputs) {
        int length = inputs[0].length;
        int words = length < MIN_BLOCKED_BYTES ? 0 : length / Long.BYTES;
        byte[][] outputs = new byte[rows.length][];
        for (int row = 0; row < rows.length; row++) {
            outputs[row] = new byte[length];
            combineBytes(rows[row], inputs, outputs[row], words * Long.BYTES);
        }
        if (words > 0 && rows.length > 0) {
            combineWords(rows, inputs, outputs, words);
        }
        return outputs;
    }

    private static void combineBytes(int[] row, byte[][] inputs, byte[] output, int from) {
        for (int position = from; position < output.length; position++) {
            int sum = 0;
            for (int input = 0; input < inputs.length; input++) {
                sum ^= GaloisField.multiply(row[input], inputs[input][position] & 0xff);
            }
            output[position] = (byte) sum;
        }
    }

    private static void combineWords(int[][] rows, byte[][] inputs, byte[][] outputs, int words) {
        LongBuffer[] sources = asWords(inputs);
        LongBuffer[] targets = asWords(outputs);
        long[] sum = new long[Math.min(words, BLOCK_WORDS)];
        long[][] blocks = new long[inputs.length][sum.length];
        for (int done = 0; done < words; done += BLOCK_WORDS) {
            int count = Math.min(BLOCK_WORDS, words - done);
            for (int input = 0; input < inputs.length; input++) {
                sources[input].get(blocks[input], 0, count);
            }
            for (int row = 0; row < rows.length; row++) {
                combineBlock(rows[row], blocks, sum);
                targets[row].put(sum, 0, count);
            }
        }
    }

    /** Horner's rule over the coefficients' bits: at most seven shifts a row, however many inputs it has. */
    private static void combineBlock(int[] row, long[][] blocks, long[] sum) {
        int bitsInUse = 0;
        for (int input = 0; input < blocks.length; input++) {
            bitsInUse |= row[input];
        }
        Arrays.fill(sum, 0);
        for (int bit = Integer.highestOneBit(bitsInUse); bit > 0; bit >>= 1) {
            for (int input = 0; input < blocks.length; input++) {
                if ((row[input] & bit) != 0) {
                    add(sum, blocks[input]);
                }
            }
            if (bit > 1) {
                multiplyByX(sum);
            }
        }
    }

    private static void add(long[] sum, long[] block) {
        for (int word = 0; word < sum.length; word++) {
            sum[word] ^= block[word];
        }
    }

    private static void multiplyByX(long[] sum) {
        for (int word = 0; word < sum.length; word++) {
            sum[word] = GaloisField.timesX(sum[word]);
        }
    }

    /** The bytes of a word never mix, so the result is the same in either byte order. */
    private static LongBuffer[] asWords(byte[][] arrays) {
        LongBuffer[] views = new LongBuffer[arrays.length];
        for (int index = 0; index < arrays.length; index++) {
            views[index] = ByteBuffer.wrap(arrays[index])
                    .order(ByteOrder.nativeOrder())
                    .asLongBuffer();
        }
        return views;
    }
}
