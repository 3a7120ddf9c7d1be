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

  <artifactId>mrtf-multires</artifactId>
  <description>Multiresolution tensors, their arithmetic and their solvers</description>

  <dependencies>
    <dependency>
      <groupId>org.mrtf</groupId>
      <artifactId>mrtf-api</artifactId>
    </dependency>
    <dependency>
      <groupId>org.mrtf</groupId>
      <artifactId>mrtf-linalg</artifactId>
    </dependency>
    <dependency>
      <groupId>com.github.wendykierp</groupId>
      <artifactId>JTransforms</artifactId>
      <version>3.2</version>
      <exclusions>
        <!-- JLargeArrays asks for it, but needs it only for assertions in tests. -->
        <exclusion>
          <groupId>junit</groupId>
          <artifactId>junit</artifactId>
        </exclusion>
      </exclusions>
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
      <groupId>org.bytedeco</groupId>
      <artifactId>openblas</artifactId>
      <version>${openblas.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.bytedeco</groupId>
      <artifactId>openblas</artifactId>
      <version>${openblas.version}</version>
      <classifier>${native.platform}</classifier>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.bytedeco</groupId>
      <artifactId>javacpp</artifactId>
      <version>${javacpp.version}</version>
      <classifier>${native.platform}</classifier>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
