// Writes a list of records as JSON, reads it back and sorts it.
package main

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
)

type item struct {
	Name  string
	Price int32
}

// Returns the price of the first item by name.
//
//go:wasmexport catalogue
func catalogue(count int32) int32 {
	var items, read []item
	for price := range count {
		items = append(items, item{fmt.Sprint("item ", (price*7919+13)%count), price})
	}
	text, _ := json.Marshal(items)
	if err := json.Unmarshal(text, &read); err != nil {
		panic(err)
	}
	slices.SortFunc(read, func(a, b item) int { return strings.Compare(a.Name, b.Name) })
	return read[0].Price
}

func main() {}
