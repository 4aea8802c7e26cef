"""Django REST framework with SimpleJWT, as its documentation sets it up, for the interop tests.

Usage: python3 simplejwt-server.py ACCESS_TTL PASSWORD
Listens on a free loopback port, prints its origin, and ends when standard input closes.
"""

import secrets
import sys
import tempfile
import threading
from datetime import timedelta
from importlib.util import find_spec
from socketserver import ThreadingMixIn
from wsgiref.simple_server import WSGIRequestHandler, WSGIServer, make_server

urlpatterns = []


def require_packages():
    needed = ("django", "rest_framework", "rest_framework_simplejwt", "corsheaders")
    missing = [name for name in needed if not find_spec(name)]
    if missing:
        sys.exit(f"{sys.executable} cannot import {', '.join(missing)}.")


def configure(database, access_ttl):
    import django
    from django.conf import settings

    settings.configure(
        ALLOWED_HOSTS=["127.0.0.1"],
        CORS_ALLOWED_ORIGIN_REGEXES=[r"^http://127\.0\.0\.1:\d+$"],
        DATABASES={"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": database}},
        INSTALLED_APPS=[
            "django.contrib.contenttypes",
            "django.contrib.auth",
            "rest_framework_simplejwt.token_blacklist",
        ],
        MIDDLEWARE=["corsheaders.middleware.CorsMiddleware"],
        # The default hasher is slow on purpose.
        PASSWORD_HASHERS=["django.contrib.auth.hashers.MD5PasswordHasher"],
        REST_FRAMEWORK={
            "DEFAULT_AUTHENTICATION_CLASSES": [
                "rest_framework_simplejwt.authentication.JWTAuthentication"
            ],
            "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
        },
        ROOT_URLCONF=__name__,
        SECRET_KEY=secrets.token_urlsafe(48),
        SIMPLE_JWT={
            "ACCESS_TOKEN_LIFETIME": timedelta(seconds=access_ttl),
            "BLACKLIST_AFTER_ROTATION": True,
            "ROTATE_REFRESH_TOKENS": True,
        },
        USE_TZ=True,
    )
    django.setup()


def create_app(password):
    from django.contrib.auth import get_user_model
    from django.core.management import call_command
    from django.core.wsgi import get_wsgi_application
    from django.urls import path
    from rest_framework.decorators import api_view
    from rest_framework.response import Response
    from rest_framework_simplejwt import views

    @api_view()
    def me(request):
        return Response({"id": request.user.pk, "username": request.user.username})

    @api_view()
    def ping(_request):
        return Response(status=200)

    urlpatterns.extend(
        [
            path("api/token/", views.token_obtain_pair),
            path("api/token/refresh/", views.token_refresh),
            path("api/token/verify/", views.token_verify),
            path("api/token/blacklist/", views.token_blacklist),
            path("api/me/", me),
            path("api/ping/", ping),
        ]
    )
    call_command("migrate", verbosity=0)
    get_user_model().objects.create_user("ada", password=password)

    app = get_wsgi_application()
    turn = threading.Lock()

    def in_turn(environ, start_response):
        # Two renewals with one token could otherwise both pass the blacklist, and hide a fault.
        with turn:
            return app(environ, start_response)

    return in_turn


class Server(ThreadingMixIn, WSGIServer):
    """Threaded, because a browser opens connections that it may never use."""

    daemon_threads = True
    request_queue_size = 64


class QuietHandler(WSGIRequestHandler):
    def log_message(self, *_args):
        pass


def main(access_ttl, password):
    require_packages()
    with tempfile.TemporaryDirectory() as folder:
        configure(f"{folder}/db.sqlite3", int(access_ttl))
        server = make_server("127.0.0.1", 0, create_app(password), Server, QuietHandler)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        print(f"http://127.0.0.1:{server.server_port}", flush=True)
        sys.stdin.read()


if __name__ == "__main__":
    main(*sys.argv[1:])
