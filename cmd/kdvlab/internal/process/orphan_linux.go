package process

import "syscall"

// endWithParent covers the case where this process is killed outright.
func endWithParent(attributes *syscall.SysProcAttr) { attributes.Pdeathsig = syscall.SIGTERM }
