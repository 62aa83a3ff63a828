package farthing.protocols.erasure;

/** Arithmetic in GF(256) modulo x^8 + x^4 + x^3 + x^2 + 1. Addition and subtraction are both XOR. */
final class GaloisField {
    private static final int POLYNOMIAL = 0x11d;
    private static final long HIGH_BITS = 0x8080808080808080L;
    private static final long POLYNOMIAL_IN_EACH_BYTE = 0x1d1d1d1d1d1d1d1dL;

    /** Two periods long, so that a sum of two logarithms needs no remainder. */
    private static final int[] POWERS = new int[2 * 255];

    private static final int[] LOGARITHMS = new int[256];

    static {
        int power = 1;
        for (int exponent = 0; exponent < 255; exponent++) {
            POWERS[exponent] = power;
            POWERS[exponent + 255] = power;
            LOGARITHMS[power] = exponent;
            power = power < 0x80 ? power << 1 : (power << 1) ^ POLYNOMIAL;
        }
    }

    private GaloisField() {}

    static int multiply(int left, int right) {
        return left == 0 || right == 0 ? 0 : POWERS[LOGARITHMS[left] + LOGARITHMS[right]];
    }

    static int divide(int dividend, int divisor) {
        if (divisor == 0) {
            throw new ArithmeticException("division by zero in GF(256)");
        }
        return dividend == 0 ? 0 : POWERS[LOGARITHMS[dividend] + 255 - LOGARITHMS[divisor]];
    }

    /** Multiplies each of a word's eight bytes by x, using only operations that the JIT compiler vectorises. */
    static long timesX(long word) {
        long overflow = word & HIGH_BITS;
        return ((word ^ overflow) << 1) ^ ((overflow - (overflow >>> 7)) & POLYNOMIAL_IN_EACH_BYTE);
    }
}
