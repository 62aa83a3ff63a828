package farthing.actors.wire;

import farthing.protocols.node.Message;
import java.nio.ByteBuffer;
import org.apache.pekko.serialization.JSerializer;

/** Lets Pekko itself carry a message, as cluster sharding does within a site. */
public final class KryoSerializer extends JSerializer {
    private static final int IDENTIFIER = 0x0FA27;

    @Override
    public int identifier() {
        return IDENTIFIER;
    }

    @Override
    public boolean includeManifest() {
        return false;
    }

    @Override
    public byte[] toBinary(Object message) {
        return Wire.encode((Message) message);
    }

    @Override
    public Object fromBinaryJava(byte[] bytes, Class<?> manifest) {
        return Wire.decode(ByteBuffer.wrap(bytes));
    }
}
