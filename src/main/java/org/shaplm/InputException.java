package org.shaplm;

/**
 * A mistake in the user's data or options. The message names the place and the remedy, and the
 * command line prints it with no stack trace.
 */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public InputException(String message) {
    super(message);
  }

  public InputException(String message, Throwable cause) {
    super(message, cause);
  }
}
