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

  <artifactId>mrtf-spark</artifactId>
  <description>Tiles on Apache Spark</description>

  <properties>
    <argLine>
      "@${project.basedir}/runtime/jvm.options" -XX:TieredStopAtLevel=1
      "-Dlog4j2.configurationFile=${project.basedir}/runtime/log4j2.properties"
    </argLine>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.mrtf</groupId>
      <artifactId>mrtf-compressor</artifactId>
    </dependency>
    <dependency>
      <groupId>org.mrtf</groupId>
      <artifactId>mrtf-io</artifactId>
    </dependency>
    <!-- For spark-submit alone: the options of compress, and OpenBLAS. -->
    <dependency>
      <groupId>org.mrtf</groupId>
      <artifactId>mrtf-cli</artifactId>
      <version>${project.version}</version>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-sql_2.13</artifactId>
      <version>${spark.version}</version>
      <scope>provided</scope>
      <exclusions>
        <!-- Older than our schema's code allows. The jar for spark-submit relocates ours instead. -->
        <exclusion>
          <groupId>com.google.protobuf</groupId>
          <artifactId>protobuf-java</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <archive>
            <!-- Spark's jars share packages, so no module descriptor can require them. -->
            <manifestEntries><Automatic-Module-Name>org.mrtf.spark</Automatic-Module-Name></manifestEntries>
          </archive>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-javadoc-plugin</artifactId>
        <configuration><legacyMode>true</legacyMode></configuration>
      </plugin>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <version>3.6.1</version>
        <executions>
          <execution>
            <phase>package</phase>
            <goals><goal>shade</goal></goals>
            <configuration>
              <outputFile>${project.build.directory}/mrtf-spark-all.jar</outputFile>
              <createDependencyReducedPom>false</createDependencyReducedPom>
              <artifactSet>
                <!-- Spark brings the first three, and the rest serve other commands. -->
                <excludes>
                  <exclude>org.slf4j:*</exclude>
                  <exclude>*:lz4-java</exclude>
                  <exclude>com.ning:*</exclude>
                  <exclude>org.mrtf:mrtf-conformance-runner</exclude>
                  <exclude>me.tongfei:*</exclude>
                </excludes>
              </artifactSet>
              <!-- Spark's copies of these come first on the class path, in whatever version the cluster has. -->
              <relocations>
                <relocation>
                  <pattern>com.google.protobuf</pattern>
                  <shadedPattern>org.mrtf.shaded.protobuf</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.apache.commons</pattern>
                  <shadedPattern>org.mrtf.shaded.commons</shadedPattern>
                </relocation>
              </relocations>
              <filters>
                <filter>
                  <artifact>*:*</artifact>
                  <excludes>
                    <exclude>**/module-info.class</exclude>
                    <exclude>META-INF/MANIFEST.MF</exclude>
                    <exclude>META-INF/native-image/**</exclude>
                    <exclude>org/bytedeco/openblas/*/include/**</exclude>
                  </excludes>
                </filter>
              </filters>
              <transformers>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ServicesResourceTransformer"/>
                <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer">
                  <resource>META-INF/NOTICE.txt</resource>
                </transformer>
                <transformer implementation="org.apache.maven.plugins.shade.resource.IncludeResourceTransformer">
                  <resource>META-INF/THIRD-PARTY.md</resource>
                  <file>${project.basedir}/../cli/src/dist/THIRD-PARTY.md</file>
                </transformer>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer">
                  <mainClass>org.mrtf.spark.Submit</mainClass>
                </transformer>
              </transformers>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
