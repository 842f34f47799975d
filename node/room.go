package node

// Room measures a cache in the unit that bounds it. That is bytes if the lab
// gives the size in bytes and its chunks differ in size, and otherwise chunks.
type Room struct {
	Limit, Used int64
	InBytes     bool
	// Chunks is how many of the mean size fit.
	Chunks int
}

// RoomOf returns the present room of a router's cache. For a replacement that
// has one catalog's share of it, the Limit is what that last had when it was full.
func RoomOf(r Router) Room {
	if own, ok := r.(interface{ Room() Room }); ok {
		return own.Room()
	}
	c := r.Cache()
	return Room{Limit: int64(c.Capacity()), Used: int64(c.Len()), Chunks: c.Capacity()}
}

// Takes is the room that a chunk of that many bytes needs.
func (r Room) Takes(size int) int64 {
	if r.InBytes {
		return int64(size)
	}
	return 1
}

// Free is how many more chunks of the mean size fit.
func (r Room) Free() int {
	if !r.InBytes {
		return int(max(r.Limit-r.Used, 0))
	}
	return int(float64(r.Limit-r.Used) / float64(r.Limit) * float64(r.Chunks))
}

// SizeOf returns the bytes of content in Data.
func SizeOf(d Data) int {
	if sized, ok := d.(interface{ Size() int }); ok {
		return sized.Size()
	}
	return 0
}
