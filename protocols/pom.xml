<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>farthing</groupId>
    <artifactId>farthing</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>protocols</artifactId>
  <description>Every decision, as deterministic code.</description>

  <properties>
    <test.flags>-XX:+UseParallelGC -Xmx1g</test.flags>
  </properties>

  <dependencies>
    <dependency>
      <groupId>com.clearspring.analytics</groupId>
      <artifactId>stream</artifactId>
      <version>2.9.8</version>
      <exclusions>
        <!-- Space-Saving does not use it. -->
        <exclusion>
          <groupId>it.unimi.dsi</groupId>
          <artifactId>fastutil</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <version>1.9.3</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
