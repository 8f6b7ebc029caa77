#!/usr/bin/env bash
# SPDX-License-Identifier: GPL-3.0-or-later
# ping crosses jbd on the virtual radio, between two hosts that have nothing but a TUN device each.
# Its arguments go to ping. In the source tree: build/in-tree bash examples/tun/ping.sh
set -euo pipefail

# All runs in namespaces of its own, so the machine's network is neither used nor changed.
if [ "${COOP_PING_PID:-}" != $$ ]; then
    for tool in gr_coop grcc ip ping unshare nsenter; do
        command -v $tool >/dev/null || { echo "ping.sh: $tool is not on the PATH" >&2 && exit 2; }
    done
    [ -w /dev/net/tun ] || { echo "ping.sh: /dev/net/tun cannot be opened" >&2 && exit 2; }
    as_root=()
    [ "$(id -u)" = 0 ] || as_root=(--map-root-user)
    COOP_PING_PID=$$ exec unshare --net --mount "${as_root[@]}" bash "$0" "$@"
fi
[ $# -gt 0 ] || set -- -c 5

work=$(mktemp -d)
finish() {
    status=$?
    [ $status = 0 ] || tail -n 5 "$work"/*.log >&2
    jobs -p | xargs -r kill 2>/dev/null || true
    wait
    umount "$work"/host? 2>/dev/null || true
    rm -r "$work"
    exit $status
}
trap finish EXIT

until_true() {
    for _ in $(seq 600); do
        "$@" &>/dev/null && return
        sleep 0.2
    done
    echo "ping.sh: gave up waiting for: $*" >&2
    return 1
}

on_host() { nsenter --net="$work/host$1" "${@:2}"; }

gr_coop medium --scheme jbd &>"$work/medium.log" &
grcc -o "$work" "$(dirname "$0")/jbd_tun_user.grc" &>"$work/grcc.log"
until_true grep -q running "$work/medium.log"
for n in 1 2; do
    gr_coop node jbd --role relay --set relay=$n --radio soapy:driver=coopair,node=relay$n \
        &>"$work/relay$n.log" &
    "${COOP_PYTHON:-python3}" "$work/jbd_tun_user.py" --user $n &>"$work/user$n.log" &
done

# Each flowgraph stays with the medium, and keeps its end of the device when that moves to a host.
for n in 1 2; do
    touch "$work/host$n"
    unshare --net="$work/host$n" true
    until_true ip link set coop$n netns "$work/host$n"
    on_host $n ip address add 192.0.2.$n/24 dev coop$n
    on_host $n ip link set coop$n up
done

echo "Waiting for the nodes to find each other"
until_true on_host 1 ping -c 1 -W 2 192.0.2.2
on_host 1 ping "$@" 192.0.2.2
