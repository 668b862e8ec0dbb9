import socket

from team.processes.pipe import Pipe


def test_a_message_as_large_as_the_largest_network_arrives_whole():
    message = bytes(range(256)) * (8 * 2**20 // 256)
    one, other = socket.socketpair()
    with one, other:
        sender, receiver = Pipe(one), Pipe(other)
        sender.send(message)
        while not (received := receiver.receive()):
            sender.flush()
    assert received == [message]
