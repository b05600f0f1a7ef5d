name: rename
doc: Renames a word throughout a document, and can take that back.

imports:
  editor:
    Document:
      doc: A text that stays in the editor. Lines count from 0.
      resource:
        methods:
          find:
            doc: The first line, from `start` on, that holds the text.
            params: { text: string, start: u32 }
            result: option<u32>
          line: { params: { index: u32 }, result: string }
          set_line: { params: { index: u32, text: string } }

exports:
  Rename:
    doc: One use of the command. It stays in the plug-in, with the lines that it has replaced.
    resource:
      constructor:
        doc: Fails unless `word` is one word.
        params: { word: string, replacement: string }
        result: result<Rename, string>
      methods:
        apply:
          doc: Returns how many lines have changed.
          params: { document: borrow<Document> }
          result: u32
        undo: { params: { document: borrow<Document> } }
