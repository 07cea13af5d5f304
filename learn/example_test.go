package learn_test

import (
	"context"
	"fmt"
	"log"

	"github.com/wordsieve/wordsieve/learn"
	"github.com/wordsieve/wordsieve/lexicon"
)

func ExampleTrain() {
	examples := forum(100, 500) // in place of your own comments, and what your moderators made of them
	filter, err := lexicon.New()
	if err != nil {
		log.Fatal(err)
	}
	model, report, err := learn.Train(context.Background(), examples, learn.Options{Filter: filter})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("expect it to find %.0f%%\n", 100*report.Recall.Share)

	const text = "祖傳秘方，免费试用"
	fmt.Println(filter.Check(text).Action, filter.WithModel(model).Check(text).Action)
	// Output:
	// expect it to find 100%
	// pass review
}
