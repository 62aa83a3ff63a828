package farthing.persistence.format;

import farthing.protocols.cache.CacheSettings;
import farthing.protocols.data.RecordReader;
import farthing.protocols.data.RecordWriter;
import farthing.protocols.index.Index;
import farthing.protocols.policy.CachePolicy;
import farthing.protocols.sizing.Allowance;
import farthing.protocols.sizing.Caching;
import farthing.protocols.sizing.Goal;

/** The stored form of cache settings, allowances and policies. */
final class CacheFormats {
    private static final int SIZE = 1;
    private static final int BUDGET = 2;
    private static final int HIT_RATE = 3;

    private CacheFormats() {}

    static void writeCaching(RecordWriter out, Caching caching) {
        out.with(caching.settings(), CacheFormats::writeSettings)
                .map(caching.allowances(), RecordWriter::number, CacheFormats::writeAllowance);
    }

    static Caching readCaching(RecordReader in) {
        return new Caching(readSettings(in), in.map(RecordReader::number, CacheFormats::readAllowance));
    }

    static void writeSettings(RecordWriter out, CacheSettings settings) {
        out.number(settings.nodeBytes())
                .number(settings.minNodes())
                .number(settings.maxNodes())
                .text(settings.lru().name())
                .text(settings.index().name())
                .number(settings.bucketSize())
                .flag(settings.delaySharedHits())
                .flag(settings.earlyLaunch())
                .number(settings.idleSeconds());
    }

    static CacheSettings readSettings(RecordReader in) {
        return new CacheSettings(
                in.number(),
                in.integer(),
                in.integer(),
                CacheSettings.Lru.valueOf(in.text()),
                Index.Kind.valueOf(in.text()),
                in.integer(),
                in.flag(),
                in.flag(),
                in.integer());
    }

    static void writeAllowance(RecordWriter out, Allowance allowance) {
        if (allowance.goal() instanceof Goal.Size size) {
            out.number(SIZE).number(size.bytes());
        } else if (allowance.goal() instanceof Goal.Budget budget) {
            out.number(BUDGET).decimal(budget.usdPerMonth());
        } else {
            out.number(HIT_RATE).decimal(((Goal.HitRate) allowance.goal()).target());
        }
        out.map(allowance.bytesBySite(), RecordWriter::text, RecordWriter::number);
    }

    static Allowance readAllowance(RecordReader in) {
        int kind = in.integer();
        Goal goal = switch (kind) {
            case SIZE -> new Goal.Size(in.number());
            case BUDGET -> new Goal.Budget(in.decimal());
            case HIT_RATE -> new Goal.HitRate(in.decimal());
            default -> throw ViewFormats.unknown("goal of a cache", kind);
        };
        return new Allowance(goal, in.map(RecordReader::text, RecordReader::number));
    }

    static void writePolicy(RecordWriter out, CachePolicy policy) {
        out.flag(policy instanceof CachePolicy.Volatile);
        if (policy instanceof CachePolicy.Volatile own) {
            out.optional(own.origin(), RecordWriter::text)
                    .optional(own.ttlSeconds(), RecordWriter::number)
                    .optional(own.spillTo(), RecordWriter::text)
                    .optional(own.missUsdPerGb(), RecordWriter::decimal);
        }
    }

    static CachePolicy readPolicy(RecordReader in) {
        return in.flag()
                ? new CachePolicy.Volatile(
                        in.optional(RecordReader::text),
                        in.optional(RecordReader::number),
                        in.optional(RecordReader::text),
                        in.optional(RecordReader::decimal))
                : new CachePolicy.Copies();
    }
}
