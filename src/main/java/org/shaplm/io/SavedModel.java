package org.shaplm.io;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.zip.Deflater;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.shaplm.InputException;
import org.shaplm.io.modelfile.ModelFields;
import org.shaplm.model.FieldSurface;
import org.shaplm.model.FittedModel;

/**
 * A fitted model with the names of its group and columns, as one file of gzipped JSON.
 *
 * @param columns the columns that it was fitted to, which prediction looks for by default
 */
public record SavedModel(String group, FitColumns columns, FittedModel model)
    implements Serializable {
  /** The ending of a model file's name. */
  public static final String EXTENSION = ".json.gz";

  static final int FORMAT_VERSION = 2;
  private static final String FORMAT = "shaplm-model";
  private static final int BUFFER_BYTES = 1 << 16;

  /** The columns and the model share the formula that either has. */
  public SavedModel {
    if (model.formula() == null && columns.formula() != null) {
      model = model.withFormula(columns.formula());
    }
    if (model.formula() != null || model.fallback() != null) {
      columns = columns.with(model.terms());
    }
  }

  /** Writes the file whole or not at all. */
  public void write(Storage storage, String path) {
    // A model that format 1 can hold stays readable by release 1.0.
    int version =
        model.surface() instanceof FieldSurface || model.formula() != null ? FORMAT_VERSION : 1;
    Fields fields =
        new Fields()
            .put("format", FORMAT)
            .put("version", version)
            .put("group", group)
            .put("columns", ModelFields.of(columns))
            .put("model", ModelFields.of(model));
    storage.write(
        path,
        out -> {
          try (OutputStream gzip = new QuickGzip(out)) {
            fields.write(gzip);
          }
        });
  }

  /** Reads a file, refusing by name one that is cut off, damaged or of a newer format. */
  public static SavedModel read(Storage storage, String path) {
    try (InputStream file = storage.stream(path);
        InputStream in = new GZIPInputStream(file, BUFFER_BYTES)) {
      Fields fields = Fields.read(in);
      if (!fields.has("format") || !fields.text("format").equals(FORMAT)) {
        throw new InputException(
            path + " is not a SHAPLM model. --model takes the output folder of fit.");
      }
      if (fields.number("version") > FORMAT_VERSION) {
        throw new InputException(
            path
                + " has model format "
                + CsvWriter.format(fields.number("version"))
                + ", newer than the format "
                + FORMAT_VERSION
                + " that this SHAPLM reads. Upgrade SHAPLM, or fit again.");
      }
      return decode(fields, path);
    } catch (IOException | IllegalArgumentException e) {
      throw new InputException(
          path + " is cut off, damaged or not a SHAPLM model. Copy it again, or fit again.", e);
    }
  }

  private static SavedModel decode(Fields fields, String path) {
    try {
      return new SavedModel(
          fields.text("group"),
          ModelFields.columns(fields.object("columns")),
          ModelFields.model(fields.object("model")));
    } catch (RuntimeException e) {
      throw new InputException(path + " is a damaged model: " + e.getMessage(), e);
    }
  }

  /** Digits of doubles barely compress, so a higher level would only cost time. */
  private static final class QuickGzip extends GZIPOutputStream {
    QuickGzip(OutputStream out) throws IOException {
      super(out, BUFFER_BYTES);
      def.setLevel(Deflater.BEST_SPEED);
    }
  }
}
