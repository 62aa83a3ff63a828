package farthing.http.wire;

import java.time.Duration;
import java.util.concurrent.CompletionStage;
import org.apache.pekko.stream.Attributes;
import org.apache.pekko.stream.FlowShape;
import org.apache.pekko.stream.Inlet;
import org.apache.pekko.stream.Outlet;
import org.apache.pekko.stream.stage.AbstractInOutHandler;
import org.apache.pekko.stream.stage.AsyncCallback;
import org.apache.pekko.stream.stage.GraphStage;
import org.apache.pekko.stream.stage.GraphStageLogic;
import org.apache.pekko.stream.stage.TimerGraphStageLogic;
import org.apache.pekko.util.ByteString;

/**
 * Passes on a streamed body, and fails it if its sender is too slow. Once the reader has gone the rest is discarded:
 * if it were cancelled, Pekko would close the connection before the error is sent.
 */
final class PacedBody extends GraphStage<FlowShape<ByteString, ByteString>> {
    private final Inlet<ByteString> in = Inlet.create("PacedBody.in");
    private final Outlet<ByteString> out = Outlet.create("PacedBody.out");
    private final FlowShape<ByteString, ByteString> shape = FlowShape.of(in, out);
    private final Duration patience;
    private final CompletionStage<?> abandoned;

    /** The stage that is given completes when the connection has no more use for this body. */
    PacedBody(Duration patience, CompletionStage<?> abandoned) {
        this.patience = patience;
        this.abandoned = abandoned;
    }

    @Override
    public FlowShape<ByteString, ByteString> shape() {
        return shape;
    }

    @Override
    public GraphStageLogic createLogic(Attributes attributes) {
        return new Logic();
    }

    private final class Logic extends TimerGraphStageLogic {
        private static final String TIMER = "pace";

        private final Pace pace = new Pace(patience);

        Logic() {
            super(shape);
            setHandlers(in, out, new AbstractInOutHandler() {
                @Override
                public void onPull() {
                    pace.await(System.nanoTime());
                    pull(in);
                }

                @Override
                public void onPush() {
                    ByteString piece = grab(in);
                    if (isClosed(out)) {
                        pull(in);
                    } else {
                        pace.receive(piece.size(), System.nanoTime());
                        push(out, piece);
                    }
                }

                @Override
                public void onUpstreamFailure(Throwable failure) {
                    failStage(Bodies.cutOff());
                }

                @Override
                public void onDownstreamFinish(Throwable cause) {
                    cancelTimer(TIMER);
                    if (!hasBeenPulled(in)) {
                        pull(in);
                    }
                }
            });
        }

        @Override
        public void preStart() {
            AsyncCallback<HttpException> abandon = createAsyncCallback(this::failStage);
            abandoned.thenRun(() -> abandon.invoke(Bodies.cutOff()));
            scheduleOnce(TIMER, patience);
        }

        @Override
        public void onTimer(Object timer) {
            Duration left = pace.timeLeft(System.nanoTime());
            if (left.isNegative()) {
                fail(
                        out,
                        new HttpException(
                                ErrorCode.REQUEST_TIMEOUT,
                                "the body fell " + patience.toMillis() + " ms behind a rate of "
                                        + Pace.MIN_BYTES_PER_SECOND + " bytes a second"));
            } else {
                scheduleOnce(TIMER, left.plusMillis(1));
            }
        }
    }
}
