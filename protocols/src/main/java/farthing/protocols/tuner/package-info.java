/**
 * Quorums for each hot key, after Chandrasekara's Q-OPT: the proxies' monitors, the autonomic manager's rounds, and the
 * analytic oracle.
 */
package farthing.protocols.tuner;
