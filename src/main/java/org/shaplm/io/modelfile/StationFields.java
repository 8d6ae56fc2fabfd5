package org.shaplm.io.modelfile;

import static org.shaplm.io.modelfile.FieldSurfaceFields.require;
import static org.shaplm.io.modelfile.FieldSurfaceFields.variances;

import java.util.Arrays;
import java.util.List;
import org.shaplm.geometry.Points;
import org.shaplm.io.Fields;
import org.shaplm.model.StationNetwork;

/** The members of a pooled day's {@link StationNetwork}. */
final class StationFields {
  private StationFields() {}

  static Fields of(StationNetwork network) {
    return new Fields()
        .put("sites", ModelFields.of(network.sites()))
        .put("ids", network.ids())
        .put("site", network.site())
        .put("effect", network.effect())
        .put("error", network.error())
        .put("noise", network.noise())
        .put("variance", network.variance());
  }

  static StationNetwork network(Fields fields) {
    Points sites = ModelFields.points(fields.object("sites"));
    List<String> ids = fields.list("ids", String.class);
    require(ids.equals(ids.stream().sorted().toList()), "ids");
    int[] site = Fields.integers(ModelFields.vector(fields, "site", ids.size()));
    require(Arrays.stream(site).allMatch(each -> each >= 0 && each < sites.size()), "site");
    return new StationNetwork(
        sites,
        ids,
        site,
        ModelFields.vector(fields, "effect", ids.size()),
        variances(fields, "error", ids.size()),
        variances(fields, "noise", ids.size()),
        FieldSurfaceFields.variance(fields, "variance"));
  }
}
