package farthing.actors.runtime;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;

/** The settings of the two kinds of actor system, read once for a process. */
public final class PekkoConfig {
    /** Shards and singletons stay with these members of a site's cluster, and never go to a cache-only node. */
    public static final String STORAGE_ROLE = "storage";

    /** For the one local system that runs proxies, replicas, links and HTTP. */
    public static final Config CORE = load("farthing/core.conf");

    /** For each node's clustered system. */
    public static final Config SITE = load("farthing/site.conf");

    /** For the clustered system of a node whose peers are all in this process. */
    public static final Config SITE_ALONE =
            ConfigFactory.parseResources("farthing/alone.conf").withFallback(SITE);

    private PekkoConfig() {}

    private static Config load(String resource) {
        return ConfigFactory.parseResources(resource)
                .withFallback(ConfigFactory.parseResources("farthing/common.conf"))
                .withFallback(ConfigFactory.defaultReference())
                .resolve();
    }
}
