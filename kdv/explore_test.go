package kdv
func SetLayers(a,b,c float64){layerLengths,layerDepth,layerLeast=a,b,c}
