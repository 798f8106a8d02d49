"""A SOAP server that checks each request against its schema, at /11 and /12."""

from wsgiref.simple_server import WSGIRequestHandler, make_server

from spyne import Application, Double, Fault, Integer, ServiceBase, Unicode, rpc
from spyne.protocol.soap import Soap11, Soap12
from spyne.server.wsgi import WsgiApplication


def application(protocol):
    class Calc(ServiceBase):
        @rpc(Integer, Integer, _returns=Double)
        def Divide(ctx, a, b):
            if b == 0:
                raise Fault("Client.Zero", "By zero")
            return a / b

        @rpc(Unicode, _returns=Unicode)
        def Echo(ctx, text):
            return text

    protocols = {"in_protocol": protocol(validator="lxml"), "out_protocol": protocol()}
    return WsgiApplication(Application([Calc], "urn:calc", name=protocol.__name__, **protocols))


class Quiet(WSGIRequestHandler):
    def log_message(self, *args):
        pass


APPS = {"/11": application(Soap11), "/12": application(Soap12)}
server = make_server(
    "127.0.0.1", 0, lambda env, start: APPS[env["PATH_INFO"][:3]](env, start), handler_class=Quiet
)
print(f"http://127.0.0.1:{server.server_port}", flush=True)
server.serve_forever()
