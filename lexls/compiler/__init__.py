"""From a spec's file to `Tables`. `pipeline` shows the stages; `cache` is the usual way in."""
