package main

import (
	"fmt"

	"guest/gims"
)

type plugin struct{}

type (
	token   = gims.Token
	counter = gims.Counter
	nested  = map[uint32]gims.Result[gims.Option[counter], gims.Holder]
)

var (
	alive uint32
	kept  []token
)

func init() { gims.Export(plugin{}) }

// spendToken returns the id of a token that is owned, and drops it.
func spendToken(owned token) uint32 {
	defer owned.Drop()
	return owned.Id()
}

func spendCounter(owned counter) uint32 {
	defer owned.Drop()
	return owned.Value()
}

func sumOf[T any](items []T, number func(T) uint32) (sum uint32) {
	for _, item := range items {
		sum += number(item)
	}
	return sum
}

type myCounter struct{ value uint32 }

func newCounter(value uint32) counter {
	alive++
	return &myCounter{value}
}

func (plugin) NewCounter(value uint32) counter     { return newCounter(value) }
func (plugin) CounterFromToken(lent token) counter { return newCounter(lent.Id()) }
func (c *myCounter) Value() uint32                 { return c.value }
func (c *myCounter) Label(prefix string) string    { return fmt.Sprint(prefix, c.value) }
func (c *myCounter) ToToken() token                { return gims.Host.NewToken(c.value) }
func (c *myCounter) Drop()                         { alive-- }

func (c *myCounter) Add(amount uint32) uint32 {
	c.value += amount
	return c.value
}

func (c *myCounter) Absorb(lent, owned counter) uint32 {
	return c.Add(lent.Value() + spendCounter(owned))
}

type myHolder struct{ held token }

func (plugin) NewHolder(owned token) gims.Result[gims.Holder, string] {
	if owned.Id() == 0 {
		owned.Drop()
		return gims.Err[gims.Holder]("zero")
	}
	alive++
	return gims.Ok[string, gims.Holder](myHolder{owned})
}

func (h myHolder) Id() uint32 { return h.held.Id() }

func (h myHolder) Drop() {
	alive--
	h.held.Drop()
}

func (plugin) Alive() uint32 { return alive }

func (plugin) MakeToken(id uint32) token                         { return gims.Host.NewToken(id) }
func (plugin) ParseToken(text string) gims.Result[token, string] { return gims.Host.TokenParse(text) }
func (plugin) LabelToken(lent token, prefix string) string       { return lent.Label(prefix) }
func (plugin) MergeTokens(first, owned, lent token) token        { return first.Merge(owned, lent) }
func (plugin) EchoMarker(owned, _ gims.Marker) gims.Marker       { return owned }
func (plugin) DropToken(owned token)                             { owned.Drop() }

func (plugin) TryLock(code uint32) gims.Result[uint32, string] {
	lock := gims.Host.NewLock(code)
	if lock.IsErr {
		return gims.Err[uint32](lock.Err)
	}
	defer lock.Value.Drop()
	return gims.Ok[string](lock.Value.Code())
}

func (plugin) Keep(owned token) uint32 {
	kept = append(kept, owned)
	return uint32(len(kept))
}

func (plugin) GiveBack() gims.Option[token] {
	if len(kept) == 0 {
		return gims.None[token]()
	}
	newest := kept[len(kept)-1]
	kept = kept[:len(kept)-1]
	return gims.Some(newest)
}

func (plugin) DropKept() uint32 {
	sum := sumOf(kept, spendToken)
	kept = nil
	return sum
}

func (plugin) RelayToken(owned token) token      { return gims.Host.EchoToken(owned) }
func (plugin) RelayTokens(owned []token) []token { return gims.Host.EchoTokens(owned) }
func (plugin) RelayOption(owned gims.Option[token]) gims.Option[token] {
	return gims.Host.EchoOption(owned)
}
func (plugin) RelayMap(owned map[string]token) map[string]token { return gims.Host.EchoMap(owned) }
func (plugin) RelayPeek(lent token) uint32                      { return gims.Host.Peek(lent) }
func (plugin) RelayHosted(hosted gims.Hosted) uint32            { return gims.Host.SumHosted(hosted) }
func (plugin) RelayChoice(choice gims.Choice) uint32            { return gims.Host.SumChoice(choice) }

func (plugin) RelayResult(value gims.Result[token, gims.Lock]) gims.Result[token, gims.Lock] {
	return gims.Host.EchoResult(value)
}

func (plugin) RelayLent(lent []token, extra gims.Option[token]) uint32 {
	return gims.Host.SumLent(lent, extra)
}

func (plugin) RelayWide(owned token, padding gims.Padding, lent token) uint32 {
	return gims.Host.SumWide(owned, padding, lent)
}

func (plugin) PeekOwned(owned token) uint32 {
	defer owned.Drop()
	return gims.Host.Peek(owned)
}

func (plugin) SumTokens(owned []token, lent map[string]token, either gims.Result[token, token]) uint32 {
	sum := sumOf(owned, spendToken)
	for _, each := range lent {
		sum += each.Id()
	}
	if either.IsErr {
		return sum + spendToken(either.Err)
	}
	return sum + either.Value.Id()
}

func (plugin) SumCounters(owned, lent []counter, extra gims.Option[counter]) uint32 {
	if extra.IsSome {
		lent = append(lent, extra.Value)
	}
	return sumOf(owned, spendCounter) + sumOf(lent, counter.Value)
}

func (plugin) SumMine(mine gims.Mine) uint32 {
	return spendCounter(mine.Owned) + mine.Lent.Value()
}

func (plugin) SumWideCounters(owned counter, p gims.Padding, lent counter) uint32 {
	return spendCounter(owned) + lent.Value() +
		p.Item0 + p.Item1 + p.Item2 + p.Item3 + p.Item4 + p.Item5 + p.Item6 + p.Item7 +
		p.Item8 + p.Item9 + p.Item10 + p.Item11 + p.Item12 + p.Item13 + p.Item14 + p.Item15
}

func (plugin) MakeCounters(values []uint32) (counters []counter) {
	for _, value := range values {
		counters = append(counters, newCounter(value))
	}
	return counters
}

func (plugin) EchoCounter(owned counter) counter         { return owned }
func (plugin) EchoBoth(both gims.Both) gims.Both         { return both }
func (plugin) EchoParcel(parcel gims.Parcel) gims.Parcel { return parcel }
func (plugin) EchoNested(value nested) nested            { return value }

func (plugin) SendCounter(value uint32) uint32 {
	return spendCounter(gims.Back.EchoCounter(newCounter(value)))
}

func (plugin) SendParcels(parcels []gims.Parcel) []gims.Parcel {
	return gims.Back.EchoParcels(parcels)
}

func (plugin) SendLent(value uint32) counter {
	made := newCounter(value)
	gims.Back.ShowCounter(made)
	return made
}
