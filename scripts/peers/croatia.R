# mgcv's held-out RMSE on the 15th of each month in the Croatian table, with row i in fold i mod 10.
suppressMessages(library(mgcv))
all <- read.csv(commandArgs(TRUE)[1])
all <- all[endsWith(all$date, "-15") & complete.cases(all[, c("tmean_c", "lst_day_c", "dem_m")]), ]
errors <- lapply(split(all, all$date), function(day) {
  fold <- seq_len(nrow(day)) %% 10
  unlist(lapply(0:9, function(held) {
    fit <- gam(tmean_c ~ lst_day_c + dem_m + s(x, y, k = 30), data = day[fold != held, ], method = "REML")
    day$tmean_c[fold == held] - predict(fit, day[fold == held, ])
  }))
})
cat(sqrt(mean(unlist(errors)^2)), "\n")
