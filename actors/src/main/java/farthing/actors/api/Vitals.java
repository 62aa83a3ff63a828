package farthing.actors.api;

import farthing.protocols.meter.Account;
import farthing.protocols.tiers.StorageReport;

/**
 * What a node knows of itself without asking another.
 *
 * @param repairsAsked by its replica, since it started
 */
public record Vitals(Account account, StorageReport storage, long repairsAsked) {}
