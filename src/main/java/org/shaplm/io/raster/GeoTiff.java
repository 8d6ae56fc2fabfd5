package org.shaplm.io.raster;

import com.twelvemonkeys.imageio.metadata.CompoundDirectory;
import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import com.twelvemonkeys.imageio.metadata.tiff.TIFFReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import javax.imageio.stream.ImageInputStream;
import org.jspecify.annotations.Nullable;
import org.shaplm.io.Storage;

/** An open GeoTIFF. Each band is a layer, except an alpha band, which masks the others. */
final class GeoTiff implements RasterSource {
  private static final int FULL_SIZE_MASK = 4;

  private final String name;
  private final ImageInputStream stream;
  private final TiffTags tags;
  private final TiffLayout layout;
  private final List<RasterLayer> layers = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private final List<TiffBand> masks = new ArrayList<>();

  /** Of each band, the value of the pixels that a sparse file leaves out. */
  private final List<Double> absent = new ArrayList<>();

  private @Nullable ImageInputStream maskFile;
  private @Nullable TiffBand current;

  static final class Format implements RasterFormat {
    @Override
    public boolean isNamedLike(String file) {
      return file.matches("(?is).*\\.tiff?");
    }

    @Override
    public boolean startsWith(int magic) {
      return magic >>> 16 == 0x4949 || magic >>> 16 == 0x4d4d;
    }

    @Override
    public RasterSource open(
        String file, ImageInputStream stream, @Nullable String crs, Storage storage)
        throws IOException {
      return new GeoTiff(file, stream, crs, storage);
    }
  }

  private GeoTiff(String name, ImageInputStream stream, @Nullable String crs, Storage storage)
      throws IOException {
    this.name = name;
    this.stream = stream;
    List<TiffTags> images = images(stream);
    tags = images.get(0);
    GdalMetadata metadata = GdalMetadata.read(tags, name, storage, warnings);
    Grid grid = TiffPlacement.grid(tags, metadata, crs, warnings);
    layout = TiffLayout.of(tags, stream.length());
    int bands = layout.bands();
    double[] extras = tags.numbers(TIFF.TAG_EXTRA_SAMPLES);
    if (bands > 1 && extras.length > 0 && extras[extras.length - 1] != 0) {
      bands--;
      masks.add(new TiffBand(stream, layout, bands, 0));
    }
    for (int band = 0; band < bands; band++) {
      layers.add(metadata.layer(band, grid, layout.type()));
      List<Double> noData = layers.get(band).calibration().noData();
      absent.add(!metadata.hasNoData(band) ? 0 : noData.isEmpty() ? Double.NaN : noData.get(0));
    }
    if (layout.isSparse() && !metadata.hasNoData(0)) {
      warnings.add(
          "it is sparse or unfinished and declares no no-data value, so as in GDAL its absent"
              + " pixels are 0; --nodata 0 makes them missing");
    }
    for (TiffTags image : images) {
      if (image.integer(TIFF.TAG_SUBFILE_TYPE, 0) == FULL_SIZE_MASK) {
        addMask(stream, image);
      }
    }
    if (storage.exists(name + ".msk")) {
      openMaskFile(name + ".msk", storage);
    }
  }

  private static List<TiffTags> images(ImageInputStream stream) throws IOException {
    CompoundDirectory all = (CompoundDirectory) new TIFFReader().read(stream);
    List<TiffTags> images = new ArrayList<>();
    for (int i = 0; i < all.directoryCount(); i++) {
      images.add(new TiffTags(all.getDirectory(i)));
    }
    return images;
  }

  private void openMaskFile(String file, Storage storage) throws IOException {
    ImageInputStream opened = new HadoopImageStream(storage.open(file), storage.size(file));
    try {
      addMask(opened, images(opened).get(0));
      maskFile = opened;
    } catch (IOException | RuntimeException e) {
      opened.close();
      throw RasterFormats.refusal(file, e);
    }
  }

  private void addMask(ImageInputStream file, TiffTags image) throws IOException {
    TiffLayout mask = TiffLayout.of(image, file.length());
    if (mask.width() == layout.width() && mask.height() == layout.height()) {
      masks.add(new TiffBand(file, mask, 0, 0));
    }
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public RasterKind kind() {
    return RasterKind.GEOTIFF;
  }

  @Override
  public List<RasterLayer> layers() {
    return layers;
  }

  @Override
  public List<String> warnings() {
    return warnings;
  }

  @Override
  public double stored(int layer, long pixel) {
    int row = (int) (pixel / layout.width());
    int column = (int) (pixel % layout.width());
    TiffBand band = current;
    if (band == null || band.index() != layer) {
      band = new TiffBand(stream, layout, layer, absent.get(layer));
      current = band;
    }
    try {
      for (TiffBand mask : masks) {
        if (mask.value(row, column) == 0) {
          return Double.NaN;
        }
      }
      return band.value(row, column);
    } catch (IOException e) {
      throw RasterFormats.refusal(name, e);
    }
  }

  @Override
  public void release() {
    current = null;
    masks.forEach(TiffBand::release);
  }

  @Override
  public void close() {
    try (stream) {
      if (maskFile != null) {
        maskFile.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
