;; extends

; Neovim's own rule takes no name that has a sign.
(fenced_code_block
  (info_string (language) @_name)
  (code_fence_content) @injection.content
  (#any-of? @_name @@names)
  (#set! injection.language "lexls_@@name"))
