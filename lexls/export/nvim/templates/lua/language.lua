--- What the spec says of the language. Exported by lexls @@version.
return {
@@settings}
