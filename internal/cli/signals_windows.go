package cli

import "os"

func warningSignals() []os.Signal { return nil }
