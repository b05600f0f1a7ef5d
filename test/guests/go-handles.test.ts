import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { OutputCapture, Wasi } from 'gims/wasi';
import { beforeAll, expect, it } from 'vitest';
import { buildGo, collectingOverlay } from '../conformance/guests/go.js';
import { contractFile, guestProject } from '../conformance/guests/project.js';
import { describeWith } from '../support/toolchains.js';
import { carelessGuest, itRefusesMisuse, type Careless } from './handles.js';

const SOURCE = `package main

import (
	"fmt"
	"runtime"
	"sync"

	"guest/gims"
	"guest/gims/withearly"
)

type plugin struct{}

type note struct{ id uint32 }

func (n *note) Id() uint32 { return n.id }
func (n *note) Drop()      { panic("a note that was only lent has been dropped") }

var (
	open = gims.Files.NewFile
	kept []gims.File
)

func init() {
	gims.Export(plugin{})
	first := open(7)
	withearly.Export(func() gims.File { return first })
}

func useAfterAnother(file gims.File) {
	open(2)
	file.Id()
}

func (plugin) UseDropped() {
	file := open(1)
	file.Drop()
	useAfterAnother(file)
}

func (plugin) UseHandedOver() {
	file := open(1)
	gims.Files.Consume(file)
	useAfterAnother(file)
}

func (plugin) KeepBorrow(lent []gims.File)   { kept = lent }
func (plugin) UseKept()                      { useAfterAnother(kept[0]) }
func (plugin) HandOverBorrow(file gims.File) { gims.Files.Consume(file) }

func (plugin) LendAndHandOver() {
	file := open(1)
	gims.Files.Compare(file, file)
}

func (plugin) DropAgain(lent gims.File) uint32 {
	dropped := open(1)
	dropped.Drop()
	given := open(2)
	gims.Files.Consume(given)
	last := open(3)
	dropped.Drop()
	given.Drop()
	lent.Drop()
	lent.Id()
	return last.Id()
}

func problemOf(action func()) (problem string) {
	defer func() { problem = fmt.Sprint(recover()) }()
	action()
	return
}

// Sorting the map's keys allocates, and so gives the other goroutine a turn, after the file's index has been written.
func dropWhileLent() string {
	file, problem := open(1), make(chan string)
	tags := gims.Tuple2[gims.File, map[uint32]uint32]{Item0: file, Item1: map[uint32]uint32{}}
	for key := range uint32(100) {
		tags.Item1[key] = key
	}
	isCalling := false
	go func() {
		for !isCalling {
			runtime.Gosched()
		}
		problem <- problemOf(file.Drop)
	}()
	isCalling = true
	gims.Files.Tag(tags)
	return <-problem
}

func inParallel() string {
	var group sync.WaitGroup
	var sums [4]uint32
	for index := range sums {
		group.Add(1)
		go func() {
			defer group.Done()
			for range 3 {
				file := open(uint32(index))
				gims.Files.Show([]gims.Note{&note{1}, &note{2}})
				gims.Files.Tag(gims.Tuple2[gims.File, map[uint32]uint32]{Item0: file})
				sums[index] += file.Id()
				file.Drop()
			}
		}()
	}
	group.Wait()
	return fmt.Sprint(sums)
}

func (plugin) Run(name string) string {
	switch name {
	case "nil file":
		return problemOf(func() { gims.Files.Consume(nil) })
	case "note as file":
		return problemOf(func() { gims.Files.Consume(&note{}) })
	case "nil note":
		return problemOf(func() { gims.Files.Show([]gims.Note{&note{}, nil}) })
	case "drop while lent":
		return dropWhileLent()
	}
	return inParallel()
}

func main() {}
`;

describeWith(['go'], 'a careless Go guest, in which every allocation runs a whole collection', () => {
  let stderr: OutputCapture;
  let out: string;
  let start: (options?: object) => Careless;
  beforeAll(async () => {
    const guest = await carelessGuest('go', 'main.go', SOURCE);
    ({ out } = guest);
    const compiled = await guest.bindings.compile(buildGo(guest.project, '-overlay', collectingOverlay()), {
      wasi: new Wasi(),
    });
    start = (options) => {
      stderr = new OutputCapture();
      return guest.start(compiled, { wasi: new Wasi({ stderr }), ...options });
    };
  });

  itRefusesMisuse(
    () => start(),
    ({ code }) => (code === 'trap' ? stderr.text() : `${code}`),
    {
      dropped: 'this File was dropped',
      'handed over': 'this File was handed over',
      'borrowed in an earlier call': 'this File was borrowed for a call that has returned',
      'borrowed, to hand it over': 'this File is borrowed, so it cannot be handed over',
      'lent to the same call, to hand it over': 'this File is lent to a call that has not returned',
    },
  );

  it.each([
    ['nil file', 'gims: a File must be one that the host gave, and not nil'],
    ['note as file', 'gims: a File must be one that the host gave, and not nil'],
    ['nil note', 'gims: a Note must not be nil'],
  ])('can recover from passing a %s, and loses no handle by it', (name, problem) => {
    const { exports } = start({ maxHandles: 2 });
    expect([exports.run(name), exports.run(name)]).toEqual([problem, problem]);
  });

  it('cannot drop an object that another goroutine is lending', () => {
    expect(start().exports.run('drop while lent')).toBe(
      'gims: this File is lent to a call that has not returned',
    );
  });

  it('makes, lends and drops objects in several goroutines at once', () => {
    const { exports, events } = start({ maxHandles: 13 });
    expect(exports.run('in parallel')).toBe('[0 3 6 9]');
    expect(events.filter((event) => event.startsWith('disposed'))).toHaveLength(12);
  });

  it('still builds, in the same folder, once its contract has no resources', async () => {
    rmSync(join(out, 'careless/guest/go/main.go'));
    const { project, bindings } = await guestProject(
      contractFile('name: careless\nexports: { run: {} }'),
      'go',
      out,
    );
    await expect(bindings.compile(buildGo(project), { wasi: new Wasi() })).resolves.toBeDefined();
  });
});
