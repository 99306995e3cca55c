"""A model of what a folder could hold after a crash, kept beside a real run of the binary."""

import os
import shutil
import stat


def identity_of(descriptor):
    status = os.fstat(descriptor)
    return status.st_dev, status.st_ino


class Disk:
    """A picture is a sorted tuple of (name, mode, content), where a folder's content is a picture."""

    def __init__(self, top):
        # Everything that was ever seen stays open, so that no inode's number is used again.
        self.open = {}
        self.synced = {}
        self.top = self.hold(top)
        self.sync_all(self.top)

    def close(self):
        for descriptor in self.open.values():
            os.close(descriptor)

    def hold(self, path, folder=None):
        descriptor = os.open(path, os.O_RDONLY, dir_fd=folder)
        identity = identity_of(descriptor)
        if self.open.setdefault(identity, descriptor) != descriptor:
            os.close(descriptor)
        return identity

    def is_folder(self, identity):
        return stat.S_ISDIR(os.fstat(self.open[identity]).st_mode)

    def now(self, identity):
        descriptor = self.open[identity]
        if not self.is_folder(identity):
            return os.pread(descriptor, os.fstat(descriptor).st_size, 0)
        entries = {}
        for name in os.listdir(descriptor):
            try:
                entries[name] = self.hold(name, descriptor)
            except FileNotFoundError:
                pass  # Another thread's operation was under way.
        return entries

    def sync(self, path):
        identity = self.hold(path)
        self.synced[identity] = self.now(identity)

    def sync_all(self, identity):
        self.synced[identity] = self.now(identity)
        for entry in self.synced[identity].values() if self.is_folder(identity) else ():
            self.sync_all(entry)

    def picture(self, keeps_names=True, keeps_bytes=True, identity=None):
        """Without them, a folder has the names, and a file the bytes, that it had when it was last synced."""
        identity = identity or self.top
        if not self.is_folder(identity):
            return self.now(identity) if keeps_bytes else self.synced.get(identity, b"")
        entries = self.now(identity) if keeps_names else self.synced.get(identity, {})
        return tuple((name, os.fstat(self.open[entry]).st_mode, self.picture(keeps_names, keeps_bytes, entry))
                     for name, entry in sorted(entries.items()))

    def after_crashes(self):
        return {"a kill": self.picture(), "losing unsynced bytes": self.picture(True, False),
                "losing unsynced bytes and names": self.picture(False, False)}


def restore(folder, picture):
    for old in folder.iterdir():
        shutil.rmtree(old) if old.is_dir() else old.unlink()
    for name, mode, content in picture:
        if stat.S_ISDIR(mode):
            (folder / name).mkdir()
            restore(folder / name, content)
        else:
            (folder / name).write_bytes(content)
        (folder / name).chmod(stat.S_IMODE(mode))
