#!/usr/bin/env bash
# Runs a command while an S3 server (Ceph's radosgw) and a DynamoDB server (dynalite) listen on loopback.
# Tests and benchmarks find them through BBG_TEST_S3 and BBG_TEST_DYNAMODB.
# Usage: scripts/with-servers.sh COMMAND [ARGUMENT...]
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

# The tests and the benchmarks have these too.
key_id='test'
secret='testsecret'
bucket='bbg-test'

install_packages radosgw ceph-mon ceph-osd curl python3
install_node_packages servers dynalite@4.0.0
modules=$project/build/servers

scratch=$(mktemp -d)
servers=()
stop_servers() {
  # They keep nothing worth a clean shutdown.
  ((${#servers[@]} == 0)) || kill -KILL "${servers[@]}" 2>/dev/null || true
  wait 2>/dev/null
  rm -rf "$scratch"
}
trap stop_servers EXIT

# start NAME COMMAND...
start() {
  "${@:2}" >"$scratch/$1.out" 2>&1 &
  servers+=($!)
}

give_up() {
  tail -n 20 "$scratch"/*.out >&2
  echo "$1" >&2
  exit 1
}

await_url() {
  curl --silent --output /dev/null --noproxy '*' --max-time 60 --retry 90 --retry-delay 1 --retry-all-errors "$1" ||
    give_up "Nothing answers at $1."
}

read -r monitor_port s3_port dynamodb_port < <(python3 -c '
import socket
held = [socket.create_server(("127.0.0.1", 0)) for _ in range(3)]
print(*(each.getsockname()[1] for each in held))')
export BBG_TEST_S3=http://127.0.0.1:$s3_port BBG_TEST_DYNAMODB=http://127.0.0.1:$dynamodb_port

start dynalite node "$modules/node_modules/dynalite/cli.js" --host 127.0.0.1 --port "$dynamodb_port" --createTableMs 0

# One monitor and one store in memory, with no replicas and no authentication between the daemons.
cluster=$(</proc/sys/kernel/random/uuid)
monitor=v2:127.0.0.1:$monitor_port
conf=(--conf "$scratch/ceph.conf")
mkdir "$scratch"/{monitor,store}
cat >"$scratch/ceph.conf" <<EOF
[global]
fsid = $cluster
mon_host = $monitor
public_addr = 127.0.0.1
cluster_addr = 127.0.0.1
ms_mon_client_mode = crc
$(printf 'auth_%s_required = none\n' client cluster service)
$(printf "%s = $scratch\n" run_dir crash_dir rgw_data)
$(printf '%s = ""\n' admin_socket log_file mon_cluster_log_file)
$(printf 'osd_pool_default_%s\n' 'size = 1' 'min_size = 1' 'pg_num = 4' 'pgp_num = 4' 'pg_autoscale_mode = off')
osd_crush_chooseleaf_type = 0
mon_data = $scratch/monitor
mon_data_avail_crit = 0
osd_data = $scratch/store
osd_objectstore = memstore
memstore_device_bytes = $((4 << 30))
rgw_frontends = beast endpoint=127.0.0.1:$s3_port tcp_nodelay=1
EOF
set_up() {
  timeout 90 "$@" >>"$scratch/set-up.out" 2>&1 || give_up "$1 failed."
}
set_up monmaptool --create --fsid "$cluster" --addv only "[$monitor]" "$scratch/monitors"
set_up ceph-mon "${conf[@]}" --id only --mkfs --monmap "$scratch/monitors"
start monitor ceph-mon "${conf[@]}" --id only --foreground
set_up ceph "${conf[@]}" osd create
set_up ceph-osd "${conf[@]}" --id 0 --mkfs
start store ceph-osd "${conf[@]}" --id 0 --foreground
set_up radosgw-admin "${conf[@]}" user create --uid tests --display-name tests --access-key "$key_id" \
  --secret-key "$secret"
start gateway radosgw "${conf[@]}" --foreground

await_url "$BBG_TEST_DYNAMODB"
await_url "$BBG_TEST_S3"
set_up curl --silent --show-error --fail --noproxy '*' --request PUT --aws-sigv4 aws:amz:us-east-1:s3 \
  --user "$key_id:$secret" --header 'x-amz-content-sha256: UNSIGNED-PAYLOAD' "$BBG_TEST_S3/$bucket"

"$@"
