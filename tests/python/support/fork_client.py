"""`python fork_client.py SOCKET ENTRY ARGUMENTS` stands in for a process that `preloaded` forks."""

import marshal
import os
import select
import socket
import sys

address, entry, *arguments = sys.argv[1:]
parent = os.getppid()
with socket.socket(socket.AF_UNIX) as link:
    link.connect(address)
    socket.send_fds(link, [b"."], [0, 1, 2])
    link.sendall(
        marshal.dumps((entry, arguments, dict(os.environ), os.path.realpath("."), os.getpgrp()))
    )
    while not select.select([link], [], [], 0.1)[0]:
        if os.getppid() != parent:
            sys.exit(1)
    sys.exit(int(link.recv(8) or 1))
