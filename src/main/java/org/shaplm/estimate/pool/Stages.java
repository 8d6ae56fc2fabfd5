package org.shaplm.estimate.pool;

import java.io.Serializable;
import java.util.function.Supplier;
import org.shaplm.Internal;

/** Where the pooling's stages leave their results, so that a killed run need not repeat them. */
@Internal
public interface Stages {
  /** The result that an earlier run left under this name, or else that of the work. */
  <T extends Serializable> T result(String name, Class<T> type, Supplier<T> work);

  /** The same store, for the stages of another pooling. */
  default Stages within(String pooling) {
    Stages outer = this;
    return new Stages() {
      @Override
      public <T extends Serializable> T result(String name, Class<T> type, Supplier<T> work) {
        return outer.result(pooling + "-" + name, type, work);
      }
    };
  }

  /** Keeps nothing. */
  static Stages none() {
    return new Stages() {
      @Override
      public <T extends Serializable> T result(String name, Class<T> type, Supplier<T> work) {
        return work.get();
      }
    };
  }
}
