# gstat's kriging with external drift, from a fitted exponential variogram and the 50 nearest sites.
suppressMessages({
  library(gstat)
  library(sp)
})

located <- function(rows, globe) {
  # Two rows at one place would make the system singular, so they are moved a metre apart.
  twin <- duplicated(rows[, c("x", "y")])
  step <- twin * cumsum(twin)
  rows$x <- rows$x + 1e-3 * step
  rows$lon <- rows$lon + 1e-5 * step
  coordinates(rows) <- if (globe) ~ lon + lat else ~ x + y
  if (globe) proj4string(rows) <- CRS("+proj=longlat +datum=WGS84")
  rows
}

# The variogram is of at most 12,000 rows, as its cost is quadratic.
fit_variogram <- function(formula, sites, cutoff) {
  some <- sites[unique(round(seq(1, nrow(sites), length.out = min(nrow(sites), 12000)))), ]
  cloud <- variogram(formula, some, cutoff = cutoff)
  model <- suppressWarnings(fit.variogram(cloud, vgm("Exp"), debug.level = 0))
  if (any(model$range < 0) || attr(model, "singular")) {
    model <- vgm(max(cloud$gamma) - min(cloud$gamma) / 2, "Exp", max(cloud$dist) / 3, min(cloud$gamma) / 2)
  }
  model
}

krige_at <- function(formula, sites, places, model, nmax = 50) krige(formula, sites, places, model, nmax = nmax, debug.level = 0)
