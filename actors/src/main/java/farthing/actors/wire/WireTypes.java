package farthing.actors.wire;

import farthing.protocols.cache.CacheSettings;
import farthing.protocols.cache.Item;
import farthing.protocols.cache.Parcel;
import farthing.protocols.cache.SharedCache;
import farthing.protocols.data.Key;
import farthing.protocols.directory.AccessKey;
import farthing.protocols.directory.Amendment;
import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.ControlMessage;
import farthing.protocols.directory.Decision;
import farthing.protocols.directory.Edit;
import farthing.protocols.directory.Group;
import farthing.protocols.directory.Instruction;
import farthing.protocols.directory.NodeEntry;
import farthing.protocols.directory.Receipt;
import farthing.protocols.directory.Ruling;
import farthing.protocols.directory.Steering;
import farthing.protocols.directory.Tenancy;
import farthing.protocols.directory.Tenant;
import farthing.protocols.directory.Tuned;
import farthing.protocols.directory.TuningStep;
import farthing.protocols.founding.Greeting;
import farthing.protocols.index.CacheKey;
import farthing.protocols.index.HashRange;
import farthing.protocols.journal.Ballot;
import farthing.protocols.journal.CopyCursor;
import farthing.protocols.journal.JournalMessage;
import farthing.protocols.journal.Lineage;
import farthing.protocols.journal.Proposal;
import farthing.protocols.journal.Snapshot;
import farthing.protocols.journal.StreamPage;
import farthing.protocols.journal.Ticket;
import farthing.protocols.journal.Vote;
import farthing.protocols.journal.Voters;
import farthing.protocols.layout.Layout;
import farthing.protocols.layout.Quorums;
import farthing.protocols.layout.Route;
import farthing.protocols.layout.Routing;
import farthing.protocols.link.LinkMessage;
import farthing.protocols.meter.Account;
import farthing.protocols.meter.Activity;
import farthing.protocols.meter.Flow;
import farthing.protocols.meter.MeterMessage;
import farthing.protocols.meter.RecentSpend;
import farthing.protocols.meter.Spend;
import farthing.protocols.meter.Timings;
import farthing.protocols.meter.Usage;
import farthing.protocols.node.Address;
import farthing.protocols.node.Member;
import farthing.protocols.node.NodeId;
import farthing.protocols.oracle.ModelMessage;
import farthing.protocols.placement.GroupState;
import farthing.protocols.placement.Target;
import farthing.protocols.planner.Latency;
import farthing.protocols.planner.Plan;
import farthing.protocols.planner.Prediction;
import farthing.protocols.policy.CachePolicy;
import farthing.protocols.policy.EventualSettings;
import farthing.protocols.policy.Piloting;
import farthing.protocols.policy.Policy;
import farthing.protocols.policy.Slo;
import farthing.protocols.policy.TunerSettings;
import farthing.protocols.policy.Workload;
import farthing.protocols.popularity.Delta;
import farthing.protocols.popularity.Label;
import farthing.protocols.popularity.PopularityMessage;
import farthing.protocols.register.Answer;
import farthing.protocols.register.Chunked;
import farthing.protocols.register.Command;
import farthing.protocols.register.Marks;
import farthing.protocols.register.ObjectInfo;
import farthing.protocols.register.Payload;
import farthing.protocols.register.Replicas;
import farthing.protocols.register.Reply;
import farthing.protocols.register.Request;
import farthing.protocols.register.Tag;
import farthing.protocols.register.UploadId;
import farthing.protocols.register.Version;
import farthing.protocols.replica.Contents;
import farthing.protocols.ring.CacheMessage;
import farthing.protocols.ring.Counts;
import farthing.protocols.ring.Owner;
import farthing.protocols.ring.Question;
import farthing.protocols.ring.Result;
import farthing.protocols.ring.Ring;
import farthing.protocols.ring.SiteCache;
import farthing.protocols.ring.Terms;
import farthing.protocols.sizing.Allowance;
import farthing.protocols.sizing.Caching;
import farthing.protocols.sizing.Curve;
import farthing.protocols.sizing.Goal;
import farthing.protocols.sizing.Touch;
import farthing.protocols.topology.CachePrices;
import farthing.protocols.topology.Site;
import farthing.protocols.topology.Topology;
import farthing.protocols.tuner.Sample;
import farthing.protocols.tuner.Traffic;
import farthing.protocols.tuner.TunerMessage;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.Placement;
import farthing.protocols.view.StoreId;
import farthing.protocols.view.View;
import java.util.List;

/** Every class that may cross the wire. A class's id is its place in this list, so new ones go at the end. */
final class WireTypes {
    static final List<Class<?>> ALL = List.of(
            Request.class,
            Reply.class,
            Command.QueryCounter.class,
            Command.Query.class,
            Command.Store.class,
            Command.Prewrite.class,
            Command.Finalize.class,
            Command.Fetch.class,
            Command.Settle.class,
            Command.DropOrphans.class,
            Command.ListKeys.class,
            Command.RaiseFloor.class,
            Answer.Counter.class,
            Answer.Held.class,
            Answer.Fetched.class,
            Answer.Page.class,
            Answer.Row.class,
            Answer.Ack.class,
            Answer.Refused.class,
            Answer.Failed.class,
            Key.class,
            Tag.class,
            Version.class,
            ObjectInfo.class,
            Chunked.class,
            UploadId.class,
            Payload.class,
            Marks.class,
            Replicas.class,
            NodeId.class,
            Address.class,
            Member.class,
            GroupId.class,
            StoreId.class,
            Placement.class,
            View.Stable.class,
            View.Moving.class,
            View.Closed.class,
            View.Gone.class,
            Layout.Abd.class,
            Layout.Cas.class,
            Quorums.class,
            Route.class,
            Routing.class,
            LinkMessage.Ping.class,
            LinkMessage.Pong.class,
            LinkMessage.News.class,
            Greeting.Hello.class,
            Greeting.Welcome.class,
            JournalMessage.Prepare.class,
            JournalMessage.Accept.class,
            JournalMessage.ReadVotes.class,
            JournalMessage.SaveSnapshot.class,
            JournalMessage.StoreLineage.class,
            JournalMessage.ConfirmOpen.class,
            JournalMessage.Acknowledged.class,
            JournalMessage.Promised.class,
            JournalMessage.Outbid.class,
            JournalMessage.Trimmed.class,
            JournalMessage.VotesRead.class,
            JournalMessage.NewerVoters.class,
            JournalMessage.AnnounceVoters.class,
            JournalMessage.VoterOpened.class,
            JournalMessage.CopyVotes.class,
            JournalMessage.VotesCopied.class,
            Voters.class,
            Lineage.class,
            Ticket.class,
            Ballot.class,
            Proposal.class,
            Vote.class,
            Snapshot.class,
            StreamPage.class,
            CopyCursor.class,
            ControlMessage.Petition.class,
            ControlMessage.Amended.class,
            ControlMessage.CatalogWanted.class,
            ControlMessage.CatalogCopy.class,
            ControlMessage.Announcement.class,
            ControlMessage.Reconcile.class,
            ControlMessage.Awake.class,
            Instruction.PutBucket.class,
            Instruction.DeleteBucket.class,
            Instruction.Replan.class,
            Instruction.Join.class,
            Instruction.Drain.class,
            Instruction.SetPresence.class,
            Instruction.ReplaceTopology.class,
            Instruction.ConfirmVoters.class,
            Instruction.Report.class,
            Instruction.Rebuild.class,
            Instruction.Tidy.class,
            Edit.Found.class,
            Edit.SetTopology.class,
            Edit.SetVoters.class,
            Edit.SetNode.class,
            Edit.RemoveNode.class,
            Edit.SetBucket.class,
            Edit.SetGroup.class,
            Edit.RemoveBucket.class,
            Edit.AddReceipt.class,
            Amendment.class,
            Catalog.class,
            NodeEntry.class,
            Bucket.class,
            Group.class,
            Receipt.class,
            Ruling.class,
            Target.class,
            GroupState.class,
            GroupState.Progress.class,
            Topology.class,
            Site.class,
            Policy.class,
            Slo.class,
            Workload.class,
            Plan.class,
            Prediction.class,
            Latency.class,
            Instruction.CancelDeletion.class,
            Tenancy.class,
            Tenant.class,
            AccessKey.class,
            Instruction.PutTenant.class,
            Instruction.DeleteTenant.class,
            Instruction.AddKey.class,
            Instruction.RevokeKey.class,
            Edit.SetTenant.class,
            Edit.RemoveTenant.class,
            Edit.SetKey.class,
            Edit.RemoveKey.class,
            MeterMessage.AccountsWanted.class,
            MeterMessage.AccountChanges.class,
            Account.class,
            Usage.class,
            Spend.class,
            RecentSpend.class,
            Contents.class,
            Activity.class,
            Flow.class,
            Timings.class,
            Piloting.class,
            Piloting.Forecast.class,
            Steering.class,
            Decision.class,
            Instruction.Steer.class,
            Instruction.SetRoundTrips.class,
            Edit.SetRoundTrips.class,
            TunerSettings.class,
            Tuned.class,
            TuningStep.class,
            TuningStep.Changes.class,
            Instruction.Tune.class,
            TunerMessage.SampleWanted.class,
            TunerMessage.Sampled.class,
            Sample.class,
            Sample.HotKey.class,
            Traffic.class,
            Instruction.InstallModel.class,
            Edit.SetModel.class,
            ModelMessage.ModelWanted.class,
            ModelMessage.ModelCopy.class,
            EventualSettings.class,
            EventualSettings.Attribute.class,
            Layout.Eventual.class,
            Command.Lookup.class,
            Command.Pin.class,
            Command.Share.class,
            Command.Release.class,
            Command.Relocated.class,
            Answer.Copy.class,
            Instruction.SetExtraReplicas.class,
            Label.class,
            Delta.class,
            PopularityMessage.PopularityChanges.class,
            PopularityMessage.ResendWanted.class,
            PopularityMessage.PopularityResent.class,
            PopularityMessage.FullSetWanted.class,
            PopularityMessage.FullSet.class,
            PopularityMessage.LabelsRead.class,
            CachePrices.class,
            CachePolicy.Copies.class,
            CachePolicy.Volatile.class,
            Caching.class,
            CacheSettings.class,
            Allowance.class,
            Goal.Size.class,
            Goal.Budget.class,
            Goal.HitRate.class,
            Instruction.ConfigureCache.class,
            Instruction.ResizeCache.class,
            Edit.SetCacheSettings.class,
            Edit.SetAllowance.class,
            Greeting.Knock.class,
            CacheKey.class,
            HashRange.class,
            Item.class,
            Parcel.class,
            SharedCache.Use.class,
            Touch.class,
            Curve.class,
            Curve.Point.class,
            Owner.class,
            Ring.class,
            Ring.Arc.class,
            Ring.Migration.class,
            Terms.class,
            Counts.class,
            SiteCache.class,
            SiteCache.Node.class,
            SiteCache.Share.class,
            Question.Look.class,
            Question.Keep.class,
            Question.Reserve.class,
            Question.Commit.class,
            Question.Fill.class,
            Question.ConfirmSpill.class,
            Question.EndSpill.class,
            Result.Cached.class,
            Result.Ticketed.class,
            Result.Fetching.class,
            Result.Unfetched.class,
            Result.Elsewhere.class,
            Result.Done.class,
            Result.Refused.class,
            Result.Unavailable.class,
            CacheMessage.CacheAsk.class,
            CacheMessage.CacheAnswer.class,
            CacheMessage.CacheOrders.class,
            CacheMessage.Lease.class,
            CacheMessage.ShardReport.class,
            CacheMessage.Load.class,
            CacheMessage.Half.class,
            CacheMessage.RouterReport.class,
            CacheMessage.CachePage.class,
            CacheMessage.Ticket.class,
            CacheMessage.CachePageStored.class,
            CacheMessage.Evicted.class,
            CacheMessage.Dismissal.class,
            CacheMessage.CacheSurvey.class,
            CacheMessage.CacheSurveyed.class);

    private WireTypes() {}
}
