+incdir+../common
ks7308_serial_link.v
ks7308_stabiliser.v
