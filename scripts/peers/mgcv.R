# Fits the day that FitBench wrote to a file, and prints mgcv's seconds.
suppressMessages(library(mgcv))
day <- read.table(commandArgs(TRUE)[1], col.names = c("sx", "sy", "x", "y"))
fit <- function() bam(y ~ s(sx, sy, k = 400) + s(sx, sy, by = x, k = 100), data = day)
invisible(fit())
cat(median(replicate(3, system.time(fit())[["elapsed"]])), "\n")
