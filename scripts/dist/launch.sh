# shellcheck shell=sh disable=SC2154
# Starts the JVM, for the archive's bin/shaplm and the checkout's scripts/shaplm. They set:
#   conf       the folder of settings
#   classpath  the jars
#   lib        the folder of all those jars, or nothing
#   classes    the list of the classes that a fit loads
#   cache      where to keep those classes ready parsed, or nothing

java=${JAVA_HOME:+$JAVA_HOME/bin/}java

fail() {
  echo "shaplm: $1" >&2
  exit 1
}

# Sets $classpath to the archive's jars in the folder $1, if they are all there.
use_jars_in() {
  jars=
  while read -r name; do
    [ -f "$1/$name" ] || return 1
    jars=${jars:+$jars:}$1/$name
  done <"$lib/classpath"
  classpath=$jars
}

# Java 17 shares no class of a jar whose path a URL would escape, as it does a space.
is_plain() {
  case $1 in *[!A-Za-z0-9/._+@-]*) return 1 ;; esac
}

# Sets $binary to the file behind $java.
require_java() {
  binary=$(command -v "$java") ||
    fail "Java 17 is needed, and $java was not found. Install it (on Debian, openjdk-17-jre-headless), or set JAVA_HOME."
  binary=$(readlink -f "$binary" 2>/dev/null || echo "$binary")
  runtime=${binary%/bin/java}
  [ -f "$runtime/release" ] || return 0
  while IFS='="' read -r key _ version _; do
    case $key:$version. in
      JAVA_VERSION:[1-9].* | JAVA_VERSION:1[0-6].*)
        fail "Java 17 is needed, and $runtime is Java $version. Install a newer one, or set JAVA_HOME to it."
        ;;
    esac
  done <"$runtime/release"
}

# Sets $heap to the flag that sizes the heap, and $shared to the file of parsed classes. Such a file serves only one Java,
# one copy of the jars and one width of pointers, which the heap decides, so its name is a checksum of them.
name_shared_classes() {
  case $cache in /* | '') ;; *) cache=$PWD/$cache ;; esac
  heap=-XX:MaxRAMPercentage=70
  for option in ${SHAPLM_JAVA_OPTS:-}; do
    case $option in -Xmx*) heap=$option ;; esac
  done
  sum=$({
    echo "$heap $classpath"
    LC_ALL=C TZ=UTC ls -ilnL "$binary" "${classpath%%:*}" "$classes" 2>&1 || true
  } | cksum)
  shared=$cache/shaplm-${sum%% *}.jsa
}

# Whoever makes the folder does the work. It stays if Java fails, which puts off the next try by ten minutes.
claim_shared_classes() {
  [ -n "$cache" ] && [ -f "$classes" ] && mkdir -p "$cache" || return 1
  find "$cache" -maxdepth 1 -name 'shaplm-*.jsa.part' -mmin +10 -exec rm -rf {} +
  mkdir "$shared.part"
} 2>/dev/null

# The arguments, such as nice, go before Java's command.
write_shared_classes() {
  if ! is_plain "$lib" && is_plain "$cache"; then
    rm -rf "$shared.jars"
    cp -R "$lib" "$shared.jars" && chmod -R u+w "$shared.jars" && use_jars_in "$shared.jars" || return 0
  fi
  (cd "$shared.part" && "$@" "$binary" "$heap" -Xshare:dump "-XX:SharedClassListFile=$classes" \
    -XX:SharedArchiveFile=classes.jsa -cp "$classpath") || return 0
  mv -f "$shared.part/classes.jsa" "$shared" && rm -rf "$shared.part"
  # shellcheck disable=SC2012
  ls -t "$cache"/shaplm-*.jsa | tail -n +5 | while read -r old; do rm -rf "$old" "$old.jars"; done
} >/dev/null 2>&1 </dev/null

launch() {
  require_java
  name_shared_classes
  ready=
  if [ -n "$cache" ] && [ -f "$shared" ]; then
    ready=yes
    [ ! -d "$shared.jars" ] || use_jars_in "$shared.jars" || true
  elif claim_shared_classes; then
    (write_shared_classes nice -n 19 &) >/dev/null 2>&1
  fi

  # Without a locale, as under cron, Java would garble column names and paths that are not ASCII.
  [ -n "${LC_ALL:-}${LC_CTYPE:-}${LANG:-}" ] || export LC_CTYPE=C.UTF-8

  # Embedded Spark stays on loopback; a driver for a real cluster must be reachable from it.
  case " $*" in
    *" --master"[\ =]spark* | *" --master"[\ =]yarn* | *" --master"[\ =]k8s*) ;;
    *) export SPARK_LOCAL_IP="${SPARK_LOCAL_IP:-127.0.0.1}" ;;
  esac

  # A plain shell has one list, so Java's flags are added after the user's arguments, which then move to the end.
  count=$#
  set -- "$@" -XX:MaxRAMPercentage=70 "-Dlog4j2.configurationFile=$conf/log4j2.properties" -Djava.awt.headless=true \
    "-Dshaplm.launcher=$0"
  [ -z "$ready" ] || set -- "$@" "-XX:SharedArchiveFile=$shared" -Xshare:auto -Xlog:cds=off
  case ${SHAPLM_JAVA_OPTS:-} in *Use*GC*) ;; *) set -- "$@" -XX:+UseParallelGC ;; esac
  # Where Linux offers them, large pages spare most of the faults of a fresh heap.
  if { read -r pages </sys/kernel/mm/transparent_hugepage/enabled; } 2>/dev/null; then
    case $pages in *"[madvise]"*) set -- "$@" -XX:+UseTransparentHugePages ;; esac
  fi
  for package in java.lang java.lang.invoke java.lang.reflect java.io java.net java.nio java.util \
    java.util.concurrent java.util.concurrent.atomic sun.nio.ch sun.nio.cs sun.security.action sun.util.calendar; do
    set -- "$@" "--add-opens=java.base/$package=ALL-UNNAMED"
  done
  while read -r key value || [ -n "$key" ]; do
    case $key in spark.*) set -- "$@" "-D$key${value:+=$value}" ;; esac
  done <"$conf/spark-defaults.conf"
  set -f
  # shellcheck disable=SC2086
  set -- "$@" ${SHAPLM_JAVA_OPTS:-} \
    -cp "$classpath${SHAPLM_CLASSPATH:+:$SHAPLM_CLASSPATH}${HADOOP_CONF_DIR:+:$HADOOP_CONF_DIR}" org.shaplm.cli.Main
  while [ "$count" -gt 0 ]; do
    set -- "$@" "$1"
    shift
    count=$((count - 1))
  done
  exec "$java" "$@"
}
