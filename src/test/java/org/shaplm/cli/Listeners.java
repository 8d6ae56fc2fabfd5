package org.shaplm.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Where this process and those that it started are listening, as Linux's /proc tells. */
final class Listeners {
  private static final String LISTENING = "0A";

  private Listeners() {}

  static Set<InetSocketAddress> ofOurProcesses() throws IOException {
    Set<String> open = new HashSet<>();
    Stream.concat(Stream.of(ProcessHandle.current()), ProcessHandle.current().descendants())
        .forEach(process -> addOpenFiles(process, open));
    Set<InetSocketAddress> found = new HashSet<>();
    for (Path table : List.of(Path.of("/proc/net/tcp"), Path.of("/proc/net/tcp6"))) {
      for (String line : Files.exists(table) ? Files.readAllLines(table) : List.<String>of()) {
        String[] fields = line.strip().split("\\s+");
        if (fields[3].equals(LISTENING) && open.contains("socket:[" + fields[9] + "]")) {
          found.add(address(fields[1].split(":")));
        }
      }
    }
    return found;
  }

  private static void addOpenFiles(ProcessHandle process, Set<String> open) {
    try (Stream<Path> files = Files.list(Path.of("/proc/" + process.pid() + "/fd"))) {
      files.map(Listeners::target).forEach(open::add);
    } catch (IOException | UncheckedIOException ended) {
      // The process ended meanwhile.
    }
  }

  private static String target(Path link) {
    try {
      return Files.readSymbolicLink(link).toString();
    } catch (IOException closed) {
      return "";
    }
  }

  private static InetSocketAddress address(String[] hex) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(hex[0].length() / 2).order(ByteOrder.nativeOrder());
    for (int i = 0; i < hex[0].length(); i += 8) {
      bytes.putInt(Integer.parseUnsignedInt(hex[0], i, i + 8, 16));
    }
    return new InetSocketAddress(
        InetAddress.getByAddress(bytes.array()), Integer.parseInt(hex[1], 16));
  }
}
