vim.filetype.add({ extension = { lexls = "lexls" } })
