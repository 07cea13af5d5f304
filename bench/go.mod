module github.com/wordsieve/wordsieve/bench

go 1.26.0

require (
	github.com/BobuSumisu/aho-corasick v1.0.3
	github.com/TwiN/go-away v1.8.1
	github.com/anknown/ahocorasick v0.0.0-20190904063843-d75dbd5169c0
	github.com/coregx/ahocorasick v0.3.1
	github.com/wordsieve/wordsieve v0.0.0
)

require (
	github.com/anknown/darts v0.0.0-20151216065714-83ff685239e6 // indirect
	golang.org/x/net v0.64.0 // indirect
	golang.org/x/sync v0.25.0 // indirect
	golang.org/x/sys v0.50.0 // indirect
	golang.org/x/text v0.44.0 // indirect
)

replace github.com/wordsieve/wordsieve => ../
