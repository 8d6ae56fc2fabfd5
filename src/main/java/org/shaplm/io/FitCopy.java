package org.shaplm.io;

import java.io.InputStream;
import java.util.Collection;
import java.util.Map;
import java.util.TreeMap;
import org.shaplm.Internal;

/** Copies the results of a fit to another folder, as if {@code fit} had written them there. */
@Internal
public final class FitCopy {
  private static final String COMMAND = "fit";

  private FitCopy() {}

  /** The source is anything that {@link ModelFolder#open} takes. */
  public static void copy(Storage storage, String source, String target, boolean overwrite) {
    ModelFolder models = ModelFolder.open(storage, source);
    Map<String, String> origins = new TreeMap<>();
    Collection<String> entries = origins.keySet();
    OutputFolder fit =
        storage.isFolder(source) ? OutputFolder.reopen(storage, source, COMMAND) : null;
    if (fit != null && !fit.isNew()) {
      fit.files().forEach(name -> origins.put(name, fit.path(name)));
      entries = fit.entries();
    } else {
      FileNames.distinct(models.files().keySet())
          .forEach(
              (group, stem) ->
                  origins.put(
                      ModelFolder.NAME + "/" + stem + SavedModel.EXTENSION,
                      models.files().get(group)));
    }
    OutputFolder copy = OutputFolder.stage(storage, target, COMMAND, overwrite);
    copy.reserve(entries);
    origins.forEach(
        (name, origin) ->
            storage.write(
                copy.path(name),
                out -> {
                  try (InputStream in = storage.stream(origin)) {
                    in.transferTo(out);
                  }
                }));
    copy.publish();
  }
}
