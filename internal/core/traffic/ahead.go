package traffic

// ReadAhead reads what some consumers need for their next request or answer, so that the processor's cache has it.
func ReadAhead(all []*Consumers) (sum int) {
	for _, c := range all {
		sum += int(c.Arrived) + c.router + len(c.sources.list) + c.fed.len() + c.requests.Len()
	}
	for _, c := range all {
		if sum += int(c.sources.due.Min()); len(c.sources.list) > 0 {
			sum += c.sources.list[0].objects + int(c.sources.list[0].at)
		}
	}
	for _, c := range all {
		if len(c.sources.list) > 0 {
			for _, phase := range c.sources.list[0].plan.Phases {
				sum += phase.Shift
			}
		}
	}
	return sum
}
