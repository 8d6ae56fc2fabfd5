package org.shaplm.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.shaplm.InputException;
import org.shaplm.io.ModelFolder;
import org.shaplm.io.raster.DayMapper;
import org.shaplm.io.raster.MapCounts;
import org.shaplm.io.raster.MapFiles;

/** What the tasks of a {@link MapJob} do. Bad input fails its own day, and no other. */
record MapTasks(ModelFolder models, MapFiles files) implements Serializable {
  /** A slab of rows, or the cause that it could not be made. */
  record Piece(MapFiles.@Nullable Slab slab, @Nullable String failure) implements Serializable {}

  MapJob.Outcome whole(MapJob.Day day) {
    Piece piece = piece(day, 0, 1);
    MapJob.Outcome outcome = finish(day, List.of(piece));
    if (piece.slab() != null) {
      files.storage().delete(piece.slab().file());
    }
    return outcome;
  }

  Piece piece(MapJob.Day day, int slab, int slabs) {
    try (DayMapper mapper =
        new DayMapper(
            files.plan(), models.load(day.group()).model(), files.storage(), day.time())) {
      return new Piece(files.writeSlab(mapper, slab, slabs), null);
    } catch (InputException e) {
      return new Piece(null, e.getMessage());
    }
  }

  MapJob.Outcome finish(MapJob.Day day, List<Piece> pieces) {
    List<MapFiles.Slab> slabs = new ArrayList<>();
    MapCounts counts = MapCounts.NONE;
    for (Piece piece : pieces) {
      if (piece.slab() == null) {
        return new MapJob.Outcome(day, MapCounts.NONE, piece.failure());
      }
      slabs.add(piece.slab());
      counts = counts.plus(piece.slab().counts());
    }
    if (counts.inside() == 0) {
      return new MapJob.Outcome(
          day, counts, "No pixel lies in the model's domain. Check --crs and the rasters' area.");
    }
    files.assemble(day.name(), slabs);
    return new MapJob.Outcome(day, counts, null);
  }
}
