package farthing.http.wire;

import org.apache.pekko.http.scaladsl.model.headers.CustomHeader;

/** A response header that goes out as it is. Pekko drops a RawHeader named Content-Type or Content-Length. */
final class VerbatimHeader extends CustomHeader {
    private final String name;
    private final String value;

    VerbatimHeader(String name, String value) {
        this.name = name;
        this.value = value;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public String value() {
        return value;
    }

    @Override
    public boolean renderInRequests() {
        return false;
    }

    @Override
    public boolean renderInResponses() {
        return true;
    }
}
