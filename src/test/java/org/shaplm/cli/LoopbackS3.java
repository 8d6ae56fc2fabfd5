package org.shaplm.cli;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.s3a.S3AFileSystem;
import org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider;

/**
 * An S3 server on loopback with one bucket. While it runs, commands find it through the system
 * properties that spark-submit would set, with dummy keys and no lookup of a machine's own.
 */
final class LoopbackS3 implements AutoCloseable {
  static final String BUCKET = "s3a://weather";

  private final Process server;
  private final FileSystem system;
  private final Map<String, String> properties = new HashMap<>();

  LoopbackS3(Path folder) throws IOException, InterruptedException {
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      port = free.getLocalPort();
    }
    Path settings =
        Files.writeString(
            folder.resolve("s3.properties"),
            """
            s3proxy.endpoint=http://127.0.0.1:%s
            s3proxy.authorization=aws-v2-or-v4
            s3proxy.identity=dummy
            s3proxy.credential=dummy
            jclouds.provider=transient
            """
                .formatted(port));
    Path log = folder.resolve("s3.log");
    server =
        new ProcessBuilder(
                System.getProperty("java.home") + "/bin/java",
                "-Xmx512m",
                "-XX:TieredStopAtLevel=1",
                "-jar",
                "target/s3proxy.jar",
                "--properties",
                settings.toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      await(port, log);
      system = connect(port);
    } catch (IOException | InterruptedException | RuntimeException | Error e) {
      server.destroyForcibly();
      throw e;
    }
  }

  @Override
  public void close() throws IOException {
    server.destroyForcibly();
    system.close();
    properties.keySet().forEach(System::clearProperty);
  }

  private void await(int port, Path log) throws IOException, InterruptedException {
    for (int attempt = 0; attempt < 600 && !server.waitFor(200, TimeUnit.MILLISECONDS); attempt++) {
      try {
        new Socket("127.0.0.1", port).close();
        return;
      } catch (IOException notYet) {
        continue;
      }
    }
    throw new IOException("The S3 server did not start: " + Files.readString(log));
  }

  private FileSystem connect(int port) throws IOException {
    Configuration hadoop = new Configuration();
    Map.of(
            "endpoint", "http://127.0.0.1:" + port,
            "endpoint.region", "us-east-1",
            "path.style.access", "true",
            "aws.credentials.provider", SimpleAWSCredentialsProvider.class.getName(),
            "access.key", "dummy",
            "secret.key", "dummy",
            "attempts.maximum", "1",
            "retry.limit", "1")
        .forEach(
            (key, value) -> {
              hadoop.set("fs.s3a." + key, value);
              properties.put("spark.hadoop.fs.s3a." + key, value);
            });
    properties.put("com.amazonaws.sdk.disableEc2Metadata", "true");
    properties.put("aws.java.v1.disableDeprecationAnnouncement", "true");
    properties.forEach(System::setProperty);
    S3AFileSystem s3 = (S3AFileSystem) FileSystem.get(URI.create(BUCKET), hadoop);
    s3.getAmazonS3ClientForTesting("to make the bucket").createBucket(s3.getBucket());
    return s3;
  }
}
