package farthing.persistence.format;

import farthing.protocols.data.RecordReader;
import farthing.protocols.data.RecordWriter;
import farthing.protocols.directory.Amendment;
import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.Edit;
import farthing.protocols.directory.Group;
import farthing.protocols.directory.NodeEntry;
import farthing.protocols.directory.Receipt;
import farthing.protocols.directory.Ruling;
import farthing.protocols.node.Address;
import farthing.protocols.node.Member;
import farthing.protocols.placement.GroupState;
import farthing.protocols.placement.Target;
import java.util.stream.Collectors;

/** The stored form of the catalog, of the directory's events and of managers' states. Enums are stored by name. */
public final class CatalogFormats {
    private static final int VERSION = 1;

    private static final int FOUND = 1;
    private static final int SET_TOPOLOGY = 2;
    private static final int SET_VOTERS = 3;
    private static final int SET_NODE = 4;
    private static final int REMOVE_NODE = 5;
    private static final int SET_BUCKET = 6;
    private static final int SET_GROUP = 7;
    private static final int REMOVE_BUCKET = 8;
    private static final int ADD_RECEIPT = 9;
    private static final int SET_TENANT = 10;
    private static final int REMOVE_TENANT = 11;
    private static final int SET_KEY = 12;
    private static final int REMOVE_KEY = 13;
    private static final int SET_ROUND_TRIPS = 14;
    private static final int SET_MODEL = 15;
    private static final int SET_CACHE_SETTINGS = 16;
    private static final int SET_ALLOWANCE = 17;

    private CatalogFormats() {}

    public static byte[] encodeCatalog(Catalog catalog) {
        return new RecordWriter(VERSION)
                .with(catalog, CatalogFormats::writeCatalog)
                .finish();
    }

    public static Catalog decodeCatalog(byte[] record) {
        return readCatalog(new RecordReader(record, VERSION, "catalog"));
    }

    public static byte[] encodeAmendment(Amendment amendment) {
        return new RecordWriter(VERSION)
                .number(amendment.version())
                .list(amendment.edits(), CatalogFormats::writeEdit)
                .finish();
    }

    public static Amendment decodeAmendment(byte[] record) {
        RecordReader in = new RecordReader(record, VERSION, "amendment of the catalog");
        return new Amendment(in.number(), in.list(CatalogFormats::readEdit));
    }

    public static byte[] encodeGroupState(GroupState state) {
        return new RecordWriter(VERSION).with(state, CatalogFormats::writeState).finish();
    }

    public static GroupState decodeGroupState(byte[] record) {
        return readState(new RecordReader(record, VERSION, "group state"));
    }

    private static void writeCatalog(RecordWriter out, Catalog catalog) {
        out.fixed64(catalog.cluster())
                .number(catalog.version())
                .with(catalog.topology(), PolicyFormats::writeTopology)
                .with(catalog.measuredRttMs(), PolicyFormats::writeRoundTrips)
                .list(catalog.firstVoters(), ViewFormats::writeNode)
                .list(catalog.voters(), ViewFormats::writeNode)
                .list(catalog.nodes().values(), CatalogFormats::writeEntry)
                .list(catalog.buckets().values(), CatalogFormats::writeBucket)
                .number(catalog.nextBucketId())
                .with(catalog.tenancy(), TenantFormats::writeTenancy)
                .with(catalog.caching(), CacheFormats::writeCaching)
                .optional(catalog.modelDigest(), RecordWriter::text)
                .list(catalog.receipts(), CatalogFormats::writeReceipt);
    }

    private static Catalog readCatalog(RecordReader in) {
        return new Catalog(
                in.fixed64(),
                in.number(),
                PolicyFormats.readTopology(in),
                PolicyFormats.readRoundTrips(in),
                in.list(ViewFormats::readNode),
                in.list(ViewFormats::readNode),
                in.list(CatalogFormats::readEntry).stream().collect(Collectors.toMap(NodeEntry::id, node -> node)),
                in.list(CatalogFormats::readBucket).stream().collect(Collectors.toMap(Bucket::name, bucket -> bucket)),
                in.number(),
                TenantFormats.readTenancy(in),
                CacheFormats.readCaching(in),
                in.optional(RecordReader::text),
                in.list(CatalogFormats::readReceipt));
    }

    private static void writeEdit(RecordWriter out, Edit edit) {
        if (edit instanceof Edit.Found found) {
            writeCatalog(out.number(FOUND), found.catalog());
        } else if (edit instanceof Edit.SetTopology set) {
            PolicyFormats.writeTopology(out.number(SET_TOPOLOGY), set.topology());
        } else if (edit instanceof Edit.SetRoundTrips set) {
            PolicyFormats.writeRoundTrips(out.number(SET_ROUND_TRIPS), set.rttMs());
        } else if (edit instanceof Edit.SetVoters set) {
            out.number(SET_VOTERS).list(set.voters(), ViewFormats::writeNode);
        } else if (edit instanceof Edit.SetNode set) {
            writeEntry(out.number(SET_NODE), set.node());
        } else if (edit instanceof Edit.RemoveNode remove) {
            ViewFormats.writeNode(out.number(REMOVE_NODE), remove.node());
        } else if (edit instanceof Edit.SetBucket set) {
            writeBucket(out.number(SET_BUCKET), set.bucket());
        } else if (edit instanceof Edit.SetGroup set) {
            writeGroup(out.number(SET_GROUP).text(set.bucket()).number(set.index()), set.group());
        } else if (edit instanceof Edit.RemoveBucket remove) {
            out.number(REMOVE_BUCKET).text(remove.bucket());
        } else if (edit instanceof Edit.SetTenant set) {
            TenantFormats.writeTenant(out.number(SET_TENANT), set.tenant());
        } else if (edit instanceof Edit.RemoveTenant remove) {
            out.number(REMOVE_TENANT).text(remove.tenant());
        } else if (edit instanceof Edit.SetKey set) {
            TenantFormats.writeKey(out.number(SET_KEY), set.key());
        } else if (edit instanceof Edit.SetCacheSettings set) {
            CacheFormats.writeSettings(out.number(SET_CACHE_SETTINGS), set.settings());
        } else if (edit instanceof Edit.SetAllowance set) {
            out.number(SET_ALLOWANCE).number(set.tenant()).optional(set.allowance(), CacheFormats::writeAllowance);
        } else if (edit instanceof Edit.SetModel set) {
            out.number(SET_MODEL).optional(set.digest(), RecordWriter::text);
        } else if (edit instanceof Edit.RemoveKey remove) {
            out.number(REMOVE_KEY).text(remove.keyId());
        } else {
            writeReceipt(out.number(ADD_RECEIPT), ((Edit.AddReceipt) edit).receipt());
        }
    }

    private static Edit readEdit(RecordReader in) {
        int kind = in.integer();
        return switch (kind) {
            case FOUND -> new Edit.Found(readCatalog(in));
            case SET_TOPOLOGY -> new Edit.SetTopology(PolicyFormats.readTopology(in));
            case SET_ROUND_TRIPS -> new Edit.SetRoundTrips(PolicyFormats.readRoundTrips(in));
            case SET_VOTERS -> new Edit.SetVoters(in.list(ViewFormats::readNode));
            case SET_NODE -> new Edit.SetNode(readEntry(in));
            case REMOVE_NODE -> new Edit.RemoveNode(ViewFormats.readNode(in));
            case SET_BUCKET -> new Edit.SetBucket(readBucket(in));
            case SET_GROUP -> new Edit.SetGroup(in.text(), in.integer(), readGroup(in));
            case REMOVE_BUCKET -> new Edit.RemoveBucket(in.text());
            case SET_TENANT -> new Edit.SetTenant(TenantFormats.readTenant(in));
            case REMOVE_TENANT -> new Edit.RemoveTenant(in.text());
            case SET_KEY -> new Edit.SetKey(TenantFormats.readKey(in));
            case REMOVE_KEY -> new Edit.RemoveKey(in.text());
            case SET_MODEL -> new Edit.SetModel(in.optional(RecordReader::text));
            case SET_CACHE_SETTINGS -> new Edit.SetCacheSettings(CacheFormats.readSettings(in));
            case SET_ALLOWANCE -> new Edit.SetAllowance(in.number(), in.optional(CacheFormats::readAllowance));
            case ADD_RECEIPT -> new Edit.AddReceipt(readReceipt(in));
            default -> throw ViewFormats.unknown("edit of the catalog", kind);
        };
    }

    private static void writeEntry(RecordWriter out, NodeEntry node) {
        Member member = node.member();
        out.with(member.id(), ViewFormats::writeNode)
                .text(member.site())
                .text(member.address().host())
                .number(member.address().port())
                .text(node.status().name());
    }

    private static NodeEntry readEntry(RecordReader in) {
        Member member = new Member(ViewFormats.readNode(in), in.text(), new Address(in.text(), in.integer()));
        return new NodeEntry(member, NodeEntry.Status.valueOf(in.text()));
    }

    private static void writeBucket(RecordWriter out, Bucket bucket) {
        out.number(bucket.id())
                .text(bucket.name())
                .number(bucket.owner())
                .number(bucket.createdMillis())
                .text(bucket.home())
                .with(bucket.policy(), PolicyFormats::writePolicy)
                .with(bucket.plan(), PolicyFormats::writePlan)
                .list(bucket.groups(), CatalogFormats::writeGroup)
                .with(bucket.steering(), PolicyFormats::writeSteering)
                .with(bucket.tuned(), TunerFormats::writeTuned)
                .number(bucket.cacheSpace());
    }

    private static Bucket readBucket(RecordReader in) {
        return new Bucket(
                in.number(),
                in.text(),
                in.number(),
                in.number(),
                in.text(),
                PolicyFormats.readPolicy(in),
                PolicyFormats.readPlan(in),
                in.list(CatalogFormats::readGroup),
                PolicyFormats.readSteering(in),
                TunerFormats.readTuned(in),
                in.number());
    }

    private static void writeGroup(RecordWriter out, Group group) {
        Target target = group.target();
        out.number(target.revision())
                .with(target.layout(), ViewFormats::writeLayout)
                .list(target.nodes(), ViewFormats::writeNode)
                .with(target.overrides(), ViewFormats::writeOverrides)
                .flag(target.closing())
                .number(target.damagedStore())
                .list(target.abandoned(), ViewFormats::writeNode)
                .with(group.state(), CatalogFormats::writeState);
    }

    private static Group readGroup(RecordReader in) {
        Target target = new Target(
                in.number(),
                ViewFormats.readLayout(in),
                in.list(ViewFormats::readNode),
                ViewFormats.readOverrides(in),
                in.flag(),
                in.number(),
                in.list(ViewFormats::readNode));
        return new Group(target, readState(in));
    }

    private static void writeState(RecordWriter out, GroupState state) {
        GroupState.Progress progress = state.progress();
        out.number(state.sequence())
                .optional(state.manager(), ViewFormats::writeNode)
                .number(state.revision())
                .with(state.view(), ViewFormats::writeView)
                .with(progress.sweptTo(), ViewFormats::writeKey)
                .number(progress.sweptKeys())
                .number(progress.storedKeys())
                .text(progress.emptiness().name());
    }

    private static GroupState readState(RecordReader in) {
        return new GroupState(
                in.number(),
                in.optional(ViewFormats::readNode),
                in.number(),
                ViewFormats.readView(in),
                new GroupState.Progress(
                        ViewFormats.readKey(in), in.number(), in.number(), GroupState.Emptiness.valueOf(in.text())));
    }

    private static void writeReceipt(RecordWriter out, Receipt receipt) {
        out.fixed64(receipt.request())
                .text(receipt.ruling().code().name())
                .text(receipt.ruling().message());
    }

    private static Receipt readReceipt(RecordReader in) {
        return new Receipt(in.fixed64(), new Ruling(Ruling.Code.valueOf(in.text()), in.text()));
    }
}
