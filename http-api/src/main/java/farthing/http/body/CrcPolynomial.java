package farthing.http.body;

/**
 * Arithmetic modulo a CRC's polynomial, which gives the CRC of joined parts without their bytes.
 *
 * @param reflected the highest of its bits is the constant term, as in the CRC's own values
 */
record CrcPolynomial(long reflected, int bits) {
    /** The first CRC is multiplied by x once for each bit that follows, and the second is added. */
    long join(long first, long second, long secondBytes) {
        long shifted = first;
        long power = 1L << (bits - 1 - Byte.SIZE);
        for (long rest = secondBytes; rest != 0; rest >>>= 1) {
            if ((rest & 1) != 0) {
                shifted = multiply(shifted, power);
            }
            power = multiply(power, power);
        }
        return shifted ^ second;
    }

    private long multiply(long left, long right) {
        long product = 0;
        long multiple = right;
        for (int bit = bits - 1; bit >= 0; bit--) {
            product ^= multiple & -((left >>> bit) & 1);
            multiple = (multiple >>> 1) ^ (reflected & -(multiple & 1));
        }
        return product;
    }
}
