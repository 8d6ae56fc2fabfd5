package org.shaplm.report;

import java.util.Arrays;

/**
 * Colours that readers with a colour-vision deficiency can tell apart: matplotlib's viridis, plasma
 * and cividis, Cynthia Brewer's RdBu, RdYlBu and YlOrBr, and Paul Tol's light scheme.
 */
enum Palette {
  VIRIDIS("440154 472d7b 3b528b 2c728e 21918c 28ae80 5ec962 addc30 fde725"),
  PLASMA("0d0887 4c02a1 7e03a8 aa2395 cc4778 e66c5c f89540 fdc527 f0f921"),
  CIVIDIS("00224e 1a386f 434e6c 61656f 7d7c78 9b9476 bcae6c dec958 fee838"),
  BLUE_TO_RED("2166ac 4393c3 92c5de d1e5f0 f7f7f7 fddbc7 f4a582 d6604d b2182b"),
  /** For filled areas, where a white middle would look like a hole. */
  BLUE_YELLOW_RED("4575b4 74add1 abd9e9 e0f3f8 ffffbf fee090 fdae61 f46d43 d73027"),
  CREAM_TO_BROWN("ffffe5 fff7bc fee391 fec44f fe9929 ec7014 cc4c02 993404 662506"),
  BROWN_TO_CREAM("662506 993404 cc4c02 ec7014 fe9929 fec44f fee391 fff7bc ffffe5"),
  CATEGORIES("77aadd ee8866 eedd88 44bb99 ffaabb 99ddff bbcc33 dddddd aaaa00");

  private final String hex;

  Palette(String hex) {
    this.hex = hex;
  }

  /** Evenly spaced colours, as 0xRRGGBB. */
  int[] stops() {
    return Arrays.stream(hex.split(" ")).mapToInt(stop -> Integer.parseInt(stop, 16)).toArray();
  }
}
