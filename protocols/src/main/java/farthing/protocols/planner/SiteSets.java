package farthing.protocols.planner;

import java.util.Arrays;

/** Sets of candidate sites as the bits of a long, where bit i is the candidate at index i. */
final class SiteSets {
    private SiteSets() {}

    static long only(int site) {
        return 1L << site;
    }

    static long first(int count) {
        return -1L >>> (Long.SIZE - count);
    }

    static boolean has(long sites, int site) {
        return (sites & only(site)) != 0;
    }

    static boolean within(long part, long whole) {
        return (part & ~whole) == 0;
    }

    static double sum(double[] values, long sites) {
        double sum = 0;
        for (long rest = sites; rest != 0; rest &= rest - 1) {
            sum += values[Long.numberOfTrailingZeros(rest)];
        }
        return sum;
    }

    /** Element i is the i-th smallest value among the sites, and element 0 is zero. No value may be negative. */
    static double[] sorted(double[] values, long sites) {
        double[] sorted = new double[Long.bitCount(sites) + 1];
        int count = 0;
        for (long rest = sites; rest != 0; rest &= rest - 1) {
            sorted[++count] = values[Long.numberOfTrailingZeros(rest)];
        }
        Arrays.sort(sorted);
        return sorted;
    }

    /** Element i is the sum of the i smallest values among the sites. */
    static double[] smallestSums(double[] values, long sites) {
        double[] sums = sorted(values, sites);
        for (int i = 1; i < sums.length; i++) {
            sums[i] += sums[i - 1];
        }
        return sums;
    }
}
