# Times the peers on the US day that FitBench wrote. Prints the seconds of mgcv's fit, of gstat's variogram with its
# kriging of a tenth of the stations, and of gstat's map of 100,000 pixels with their variances.
source("scripts/peers/kriging.R")
suppressMessages(library(mgcv))
day <- read.csv(commandArgs(TRUE)[1])
seconds <- function(runs, work) median(replicate(runs, system.time(work())[["elapsed"]]))

mgcv <- seconds(1, function() bam(response ~ s(x, y, k = 400) + s(x, y, by = elev_m, k = 100), data = day))
sites <- located(day[day$fold != 0, ], FALSE)
held <- located(day[day$fold == 0, ], FALSE)
formula <- response ~ elev_m
gstat <- seconds(5, function() krige_at(formula, sites, held, fit_variogram(formula, sites, 500)))

# As many pixels as FitBench maps, over about the same ground.
grid <- expand.grid(x = seq(500, 3900, length.out = 400), y = seq(900, 2500, length.out = 250))
grid$elev_m <- 500
coordinates(grid) <- ~ x + y
model <- fit_variogram(formula, sites, 500)
map <- seconds(1, function() krige_at(formula, sites, grid, model))
cat(mgcv, gstat, map, "\n")
