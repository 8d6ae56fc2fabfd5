package org.shaplm.io.vector;

import java.sql.Connection;
import java.sql.SQLException;
import org.shaplm.InputException;
import org.sqlite.SQLiteConfig;

/** Opens SQLite without JDBC's registry, which does not see a jar that Spark adds to a task. */
final class Sqlite {
  private Sqlite() {}

  static Connection connect(SQLiteConfig config, LocalCopy file, String query) throws SQLException {
    try {
      return config.createConnection("jdbc:sqlite:" + file.file().toUri() + query);
    } catch (SQLException e) {
      if (String.valueOf(e.getCause()).matches("(?s).*(NativeLibrary|UnsatisfiedLink).*")) {
        throw unloadable(e);
      }
      throw e;
    } catch (UnsatisfiedLinkError e) {
      throw unloadable(e);
    }
  }

  /** A user's text as the name of a table or column. */
  static String quoted(String name) {
    return '"' + name.replace("\"", "\"\"").replace('\0', ' ') + '"';
  }

  private static InputException unloadable(Throwable cause) {
    return new InputException(
        "GeoPackages need SQLite, which cannot be loaded on this machine. If programs may not run"
            + " from the temporary folder, name another with -Dorg.sqlite.tmpdir=DIR.",
        cause);
  }
}
