package doctor

import (
	"cmp"
	"fmt"
	"os"
	"os/user"
	"strconv"
	"syscall"
)

// LeaveRoot becomes the service's user, or else the owner of the data, for good, and returns who the process
// then is. So under sudo the doctor meets what the station meets, and leaves nothing that it cannot change.
func LeaveRoot(data string, service bool) (name string, err error) {
	if os.Geteuid() != 0 {
		return accountOf(os.Geteuid(), os.Getegid()).Username, nil
	}
	account, err := user.Lookup(serviceUser)
	if !service || err != nil {
		account = ownerOf(data)
	}
	if account.Uid == "0" {
		return account.Username, nil
	}
	if err := become(account, service); err != nil {
		return "", fmt.Errorf("becoming the user %s: %w", account.Username, err)
	}
	return account.Username, nil
}

func become(account *user.User, service bool) error {
	memberships, _ := account.GroupIds() // an account with no name has none
	for _, name := range serviceGroups {
		if group, err := user.LookupGroup(name); err == nil && service {
			memberships = append(memberships, group.Gid)
		}
	}
	var ids []int
	for _, text := range append([]string{account.Uid, account.Gid}, memberships...) {
		id, err := strconv.Atoi(text)
		if err != nil {
			return err
		}
		ids = append(ids, id)
	}
	return cmp.Or(syscall.Setgroups(ids[1:]), syscall.Setgid(ids[1]), syscall.Setuid(ids[0]), os.Setenv("HOME", account.HomeDir))
}

func ownerOf(dir string) *user.User {
	var info syscall.Stat_t
	_ = syscall.Stat(nearest(dir), &info) // what cannot be seen counts as root's
	return accountOf(int(info.Uid), int(info.Gid))
}

func accountOf(uid, gid int) *user.User {
	if account, err := user.LookupId(strconv.Itoa(uid)); err == nil {
		return account
	}
	return &user.User{Uid: strconv.Itoa(uid), Gid: strconv.Itoa(gid), Username: strconv.Itoa(uid)}
}

// lockedOut is true for someone who looks at the service's data with no right to it.
func (v *visit) lockedOut() bool {
	account, err := user.Lookup(serviceUser)
	if err != nil {
		account = ownerOf(v.config.Storage.Folder)
	}
	return v.service && os.Geteuid() != 0 && account.Uid != strconv.Itoa(os.Geteuid())
}
