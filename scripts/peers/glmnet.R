# Solves the path that PathBench wrote to a folder. Prints glmnet's seconds, and the most by which
# our objective exceeds glmnet's at any lambda, relative to it.
suppressMessages(library(glmnet))
folder <- commandArgs(TRUE)[1]
rows <- as.matrix(read.table(file.path(folder, "rows.txt")))
path <- read.table(file.path(folder, "path.txt"), col.names = c("lambda", "objective"))
n <- nrow(rows)
y <- rows[, 1]

# A column is the covariate on one subtree, which is a run of the preorder.
subtrees <- function(x, node, end) {
  size <- end - seq_len(n) + 1
  member <- node[sequence(size, from = seq_len(n))] + 1
  sparseMatrix(i = member, j = rep(seq_len(n), size), x = x[member], dims = c(n, n))
}
# Orthogonal spline columns span the same space, and help coordinate descent.
spline <- qr.Q(qr(rows[, -(1:7)], tol = 0)) * sqrt(n)
stopifnot(ncol(spline) == 30)
design <- cbind(subtrees(rows[, 2], rows[, 3], rows[, 4]), subtrees(rows[, 5], rows[, 6], rows[, 7]), spline)
penalised <- c(0, rep(1, n - 1), 0, rep(1, n - 1), rep(0, 30))

glmnet.control(fdev = 0, devmax = 1)
solve <- function() {
  # glmnet rescales the penalty factors to a mean of 1.
  glmnet(design, y, lambda = path$lambda * mean(penalised), penalty.factor = penalised,
         standardize = FALSE, intercept = FALSE, maxit = 1e7)
}
fit <- solve()
seconds <- median(replicate(3, system.time(solve())[["elapsed"]]))
stopifnot(ncol(fit$beta) == nrow(path))
objective <- colSums((y - design %*% fit$beta)^2) / (2 * n) + path$lambda * colSums(abs(fit$beta) * penalised)
cat(seconds, max(path$objective / objective - 1), "\n")
