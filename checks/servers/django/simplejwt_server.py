"""Django REST framework with SimpleJWT, rotating its refresh tokens."""

from datetime import timedelta

from site_base import configure, serve, whoami

configure(
    ["rest_framework_simplejwt.token_blacklist"],
    ["corsheaders.middleware.CorsMiddleware"],
    CORS_ALLOWED_ORIGIN_REGEXES=[r"^http://127\.0\.0\.1:\d+$"],
    SIMPLE_JWT={"BLACKLIST_AFTER_ROTATION": True, "ROTATE_REFRESH_TOKENS": True},
)

from django.contrib.auth.models import User
from django.urls import path
from rest_framework import decorators, response, serializers
from rest_framework_simplejwt import tokens, views
from rest_framework_simplejwt.authentication import JWTAuthentication
from rest_framework_simplejwt.token_blacklist.models import BlacklistedToken, OutstandingToken


class NewUser(serializers.ModelSerializer):
    class Meta:
        model = User
        fields = ["username", "password"]


@decorators.api_view(["POST"])
def sign_up(request):
    form = NewUser(data=request.data)
    form.is_valid(raise_exception=True)
    refresh = tokens.RefreshToken.for_user(User.objects.create_user(**form.validated_data))
    return response.Response({"access": str(refresh.access_token), "refresh": str(refresh)})


def set_lifetime(seconds):
    tokens.AccessToken.lifetime = timedelta(seconds=seconds)


def blacklist_all():
    for token in OutstandingToken.objects.all():
        BlacklistedToken.objects.get_or_create(token=token)


serve(
    [
        path("api/token/", views.token_obtain_pair),
        path("api/token/refresh/", views.token_refresh),
        path("api/token/verify/", views.token_verify),
        path("api/token/blacklist/", views.token_blacklist),
        path("api/signup/", sign_up),
        path("api/me/", whoami(JWTAuthentication)),
        path("api/notes/", whoami(JWTAuthentication)),
    ],
    lifetime=set_lifetime,
    revoke=blacklist_all,
)
