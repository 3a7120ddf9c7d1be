<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.mrtf</groupId>
    <artifactId>mrtf-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>mrtf-codec</artifactId>
  <description>Bytes to tensors and back</description>

  <dependencies>
    <dependency>
      <groupId>org.mrtf</groupId>
      <artifactId>mrtf-multires</artifactId>
    </dependency>
    <dependency>
      <groupId>org.mrtf</groupId>
      <artifactId>mrtf-spec</artifactId>
    </dependency>
    <dependency>
      <groupId>org.mrtf</groupId>
      <artifactId>mrtf-format-lowrank</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.mrtf</groupId>
      <artifactId>mrtf-format-tt</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.mrtf</groupId>
      <artifactId>mrtf-format-cp</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.mrtf</groupId>
      <artifactId>mrtf-format-tucker</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.code-intelligence</groupId>
      <artifactId>jazzer</artifactId>
      <version>0.30.0</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <executions>
          <execution>
            <!-- The tests read the vectors and the JVM's counters, which the module itself may not. -->
            <id>default-testCompile</id>
            <configuration><useModulePath>false</useModulePath></configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
