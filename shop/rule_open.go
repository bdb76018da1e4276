package shop

import "fmt"

// openRule is the open shop. The hash begins with the kind of shop, so the rule adds nothing.
func openRule() rule {
	return rule{
		feature: FeatureOpenShop, name: "open shops", used: func(inst *Instance) bool { return inst.Shop == OpenShop },
		validate: (*Instance).validateOpen, check: func(*checker) {},
		hash: func(_ *Instance, text []byte) []byte { return text },
	}
}

func (inst *Instance) validateOpen() error {
	for _, machine := range inst.Machines {
		if inst.Shop == OpenShop && machine.Buffer.Limited {
			return fmt.Errorf("an open shop with a finite buffer is not solved: see machine %q", machine.Name)
		}
	}
	return nil
}
