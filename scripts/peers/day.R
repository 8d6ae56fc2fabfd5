# Times the peers on the US days that FitBench wrote. Prints the seconds of mgcv's fit of the first day, and as medians over
# the days those of gstat's variogram with its kriging of a tenth of the stations, the same for all of them, and its map of
# 100,000 pixels with their variances.
source("scripts/peers/kriging.R")
suppressMessages(library(mgcv))
rows <- read.csv(commandArgs(TRUE)[1])
days <- split(rows, rows$day)
seconds <- function(runs, work) median(replicate(runs, system.time(work())[["elapsed"]]))
mgcv <- seconds(1, function() bam(response ~ s(x, y, k = 400) + s(x, y, by = elev_m, k = 100), data = days[[1]]))
formula <- response ~ elev_m
# As many pixels as FitBench maps, over about the same ground.
grid <- expand.grid(x = seq(500, 3900, length.out = 400), y = seq(900, 2500, length.out = 250))
grid$elev_m <- 500
coordinates(grid) <- ~ x + y
gstat <- sapply(days, function(day) {
  sites <- located(day[day$fold != 0, ], FALSE)
  held <- located(day[day$fold == 0, ], FALSE)
  all <- located(day, FALSE)
  model <- fit_variogram(formula, all, 500)
  c(
    seconds(3, function() krige_at(formula, sites, held, fit_variogram(formula, sites, 500))),
    seconds(3, function() krige_at(formula, all, all, fit_variogram(formula, all, 500))),
    seconds(1, function() krige_at(formula, all, grid, model))
  )
})
cat(mgcv, apply(gstat, 1, median), "\n")
