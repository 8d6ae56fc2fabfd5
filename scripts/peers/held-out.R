# The peers' held-out RMSE on the folds that HeldOutBench wrote. Takes the file, and the variogram's cutoffs in km, of which
# gstat is credited with the best.
source("scripts/peers/kriging.R")
suppressMessages(library(mgcv))
args <- commandArgs(TRUE)
all <- read.csv(args[1])
covariates <- c("1", names(all)[-(1:7)])
globe <- diff(range(all$lon)) > 180
small <- max(table(all$day)) < 200

rmse <- function(predict) {
  errors <- lapply(split(all, all$day), function(day) {
    lapply(unique(day$fold[day$fold >= 0]), function(held) {
      day$response[day$fold == held] - predict(day[day$fold != held, ], day[day$fold == held, ])
    })
  })
  sqrt(mean(unlist(errors)^2))
}

formula <- reformulate(covariates, "response")
scores <- sapply(args[-1], function(cutoff) {
  rmse(function(known, held) {
    sites <- located(known, globe)
    model <- fit_variogram(formula, sites, as.numeric(cutoff))
    places <- located(held, globe)
    kriged <- krige_at(formula, sites, places, model, if (small) Inf else 50)$var1.pred
    # Where the nearest sites leave the drift undetermined, all of them decide.
    lost <- !is.finite(kriged) | abs(kriged - mean(known$response)) > 10 * sd(known$response)
    if (any(lost)) kriged[lost] <- krige_at(formula, sites, places[lost, ], model, 500)$var1.pred
    kriged
  })
})
cat(sprintf("  gstat: RMSE %.3f (cutoffs %s)\n", min(scores), paste(sprintf("%s: %.3f", names(scores), scores), collapse = ", ")))
if (small) {
  smooth <- reformulate(c(covariates, "s(x, y, k = 30)"), "response")
  cat(sprintf("  mgcv: RMSE %.3f\n", rmse(function(known, held) predict(gam(smooth, data = known, method = "REML"), held))))
}
