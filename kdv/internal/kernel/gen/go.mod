module example.com/kdvlab/kdv/internal/kernel/gen

go 1.26.0

require (
	example.com/kdvlab v0.0.0
	github.com/mmcloughlin/avo v0.6.0
)

replace example.com/kdvlab => ../../../..

require (
	golang.org/x/mod v0.39.0 // indirect
	golang.org/x/sync v0.22.0 // indirect
	golang.org/x/tools v0.49.0 // indirect
)
