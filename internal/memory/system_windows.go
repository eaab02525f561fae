package memory

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

var globalMemoryStatusEx = windows.NewLazySystemDLL("kernel32.dll").NewProc("GlobalMemoryStatusEx")

// memoryStatus is MEMORYSTATUSEX.
type memoryStatus struct {
	Length, Load                 uint32
	TotalPhysical, FreePhysical  uint64
	TotalCommit, FreeCommit      uint64
	TotalVirtual, FreeVirtual, _ uint64
}

func systemLimits(h heap) []limit {
	status := memoryStatus{Length: uint32(unsafe.Sizeof(memoryStatus{}))}
	if ok, _, _ := globalMemoryStatusEx.Call(uintptr(unsafe.Pointer(&status))); ok == 0 {
		return nil
	}
	return []limit{
		{"the machine's free memory", int64(status.FreePhysical) + h.free},
		{"the commit limit", int64(status.FreeCommit) + h.free},
	}
}
