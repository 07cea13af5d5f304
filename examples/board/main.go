// Board is a small forum that keeps its comments in the service. It has threads and replies, and lets people edit,
// report and appeal. Moderators work in the service's console.
//
//	wordsieve serve
//	export WORDSIEVE_TOKEN=ws_…   # the admin key that it shows, or an application key
//	go run ./examples/board
//
// It has no accounts: visitors are whoever they say that they are.
package main

import (
	"cmp"
	"flag"
	"log"
	"net/http"
	"os"
	"time"

	"github.com/wordsieve/wordsieve/client"
)

func main() {
	addr := flag.String("addr", "127.0.0.1:8090", "where to listen")
	server := flag.String("server", cmp.Or(os.Getenv("WORDSIEVE_SERVER"), "http://127.0.0.1:8080"), "the service")
	flag.Parse()
	token := os.Getenv("WORDSIEVE_TOKEN")
	if token == "" {
		log.Fatal(`run "wordsieve serve", and put the key that it shows in WORDSIEVE_TOKEN`)
	}
	service, err := client.New(*server, token, client.WithHTTPClient(&http.Client{Timeout: 5 * time.Second}))
	if err != nil {
		log.Fatal(err)
	}
	log.Printf("open http://%s, and moderate at %s", *addr, *server)
	web := &http.Server{Addr: *addr, Handler: newBoard(service), ReadTimeout: time.Minute}
	log.Fatal(web.ListenAndServe())
}
