package main

import (
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"

	"guest/gims"
)

type plugin struct{}

var (
	pollers   sync.WaitGroup
	isStopped bool
	stopped   uint32
	kept      [][]byte
)

func init() { gims.Export(plugin{}) }

// Poll leaves goroutines that call an import until Stop, and check its answers.
// They allocate nothing themselves, so it is inside the glue that a collection ends their turn.
func (plugin) Poll(goroutines uint32) {
	for index := range goroutines {
		texts := strings.Fields(strings.Repeat(string(rune('a'+index%26))+"! ", 20))
		pollers.Add(1)
		go func() {
			defer pollers.Done()
			for !isStopped {
				if !slices.Equal(gims.Env.Reflect(texts), texts) {
					panic("a goroutine got another's answer")
				}
				time.Sleep(time.Millisecond)
			}
			stopped++
		}()
	}
	runtime.Gosched()
}

// Stop counts the goroutines as they end. Go reports a deadlock if the glue has left one waiting.
func (plugin) Stop() uint32 {
	isStopped = true
	pollers.Wait()
	return stopped
}

func (plugin) EchoText(text string) string         { return text }
func (plugin) EchoBytes(bytes []byte) []byte       { return bytes }
func (plugin) EchoTexts(texts []string) []string   { return texts }
func (plugin) EchoRows(rows []gims.Row) []gims.Row { return rows }

func (plugin) Measure(bytes []byte) uint32 { return uint32(len(bytes)) }
func (plugin) Download() uint32            { return uint32(len(gims.Env.Download())) }
func (plugin) Fill(size uint32) []byte     { return slices.Repeat([]byte{7}, int(size)) }
func (plugin) Keep(bytes []byte)           { kept = append(kept, bytes) }

func main() {}
