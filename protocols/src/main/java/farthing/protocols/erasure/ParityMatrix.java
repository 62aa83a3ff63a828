package farthing.protocols.erasure;

import java.util.Arrays;

/**
 * The coefficients of the parity fragments. They are part of the stored format and must never change.
 *
 * <p>This is an extended Cauchy matrix, so every square part of it is invertible. With c = column + 1, row 0 is 1,
 * row 1 is c, and a later row is c (1 + d) / (c + d) for d = 64 + row. The rows that most codes use thus have few
 * bits, which makes them the quickest to compute.
 */
final class ParityMatrix {
    private static final int SIZE = 64;
    private static final int[][] ROWS = new int[SIZE][SIZE];

    static {
        for (int row = 0; row < SIZE; row++) {
            for (int column = 0; column < SIZE; column++) {
                ROWS[row][column] = coefficient(row, column + 1);
            }
        }
    }

    private ParityMatrix() {}

    private static int coefficient(int row, int columnPoint) {
        int rowPoint = SIZE + row;
        return switch (row) {
            case 0 -> 1;
            case 1 -> columnPoint;
            default -> GaloisField.divide(GaloisField.multiply(columnPoint, 1 ^ rowPoint), columnPoint ^ rowPoint);
        };
    }

    /** The rows are shared: read them only. A code uses their first k columns. */
    static int[][] firstRows(int count) {
        return Arrays.copyOf(ROWS, count);
    }

    /**
     * The rows that give the missing data fragments, in order, from k fragments at hand.
     *
     * @param sources for each data fragment, its own index, or that of the parity fragment which stands in for it
     */
    static int[][] recoveryRows(int[] sources) {
        int k = sources.length;
        int[] missing = new int[k];
        int count = 0;
        for (int column = 0; column < k; column++) {
            if (sources[column] != column) {
                missing[count++] = column;
            }
        }
        int[][] rows = new int[count][];
        for (int row = 0; row < count; row++) {
            rows[row] = Arrays.copyOf(ROWS[sources[missing[row]] - k], k);
        }
        for (int row = 0; row < count; row++) {
            solveFor(rows, row, missing[row]);
        }
        return rows;
    }

    /**
     * One Gauss-Jordan exchange: the row comes to give the column's data fragment, and the column comes to stand for
     * the row's parity fragment. No pivot is zero, since each is a ratio of two minors of the matrix.
     */
    private static void solveFor(int[][] rows, int pivotRow, int pivotColumn) {
        int[] solved = rows[pivotRow];
        int pivot = solved[pivotColumn];
        solved[pivotColumn] = 1;
        for (int column = 0; column < solved.length; column++) {
            solved[column] = GaloisField.divide(solved[column], pivot);
        }
        for (int row = 0; row < rows.length; row++) {
            if (row != pivotRow) {
                int factor = rows[row][pivotColumn];
                rows[row][pivotColumn] = 0;
                for (int column = 0; column < solved.length; column++) {
                    rows[row][column] ^= GaloisField.multiply(factor, solved[column]);
                }
            }
        }
    }
}
