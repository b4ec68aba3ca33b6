--- What the spec says of the language. Exported by lexls @@lexls_version.
return {
@@settings}
