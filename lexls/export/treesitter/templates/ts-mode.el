;;; @@name-ts-mode.el --- Colours for @@name  -*- lexical-binding: t -*-

;; Version: @@version
;; Package-Requires: ((emacs "29.1"))

;;; Commentary:

;; Exported by lexls @@lexls_version.  Load this file, and run `@@name-ts-mode-build' once.

;;; Code:

(require 'treesit)

(defconst @@name-ts-mode--sources
  (expand-file-name "../../src" (file-name-directory (or load-file-name buffer-file-name)))
  "The folder that holds the parser.")

(defun @@name-ts-mode-build ()
  "Compile the parser with `cc', to where Emacs looks for it."
  (interactive)
  (let* ((folder (expand-file-name (locate-user-emacs-file "tree-sitter")))
         (library (expand-file-name (concat "libtree-sitter-@@name" (car dynamic-library-suffixes))
                                    folder)))
    (make-directory folder t)
    (with-temp-buffer
      (setq default-directory (file-name-as-directory @@name-ts-mode--sources))
      (unless (eql 0 (call-process "cc" nil t nil "-O2" "-shared" "-fPIC"
                                   "parser.c" "scanner.c" "-o" library))
        (error "The parser for @@name did not compile: %s" (buffer-string))))
    (message "Wrote %s" library)))

(defconst @@name-ts-mode--highlights
  '(@@patterns)
  "The face of each role.")

(define-derived-mode @@name-ts-mode prog-mode "@@name"
  "Major mode for @@name."
  (setq-local comment-start @@comment_start)
  (setq-local comment-end @@comment_end)
  (if (not (treesit-ready-p '@@name t))
      (message "For colours, run M-x @@name-ts-mode-build")
    (treesit-parser-create '@@name)
    (setq-local treesit-font-lock-feature-list '((tokens)))
    (setq-local treesit-font-lock-settings
                (treesit-font-lock-rules :language '@@name :feature 'tokens
                                         @@name-ts-mode--highlights))
    (treesit-major-mode-setup)))

@@claims
(provide '@@name-ts-mode)

;;; @@name-ts-mode.el ends here
