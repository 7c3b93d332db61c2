#version 330 core
// Shading in linear light: harmonics mixed by occlusion, gathered light, and the observer's torch.

#include "haze.glsl"
#include "relief.glsl"
#include "emission.glsl"

uniform sampler2DArray u_texture_array_0;
uniform vec3 u_sky_harmonics[9], u_cave_harmonics[9];
uniform vec3 u_light_direction, u_direct_light;
uniform float u_gamma = 2.2;
uniform bool u_harmonics = true, u_cave_light = true, u_torch = true;
uniform bool u_normal_maps = true, u_specular_maps = true, u_fog = true;

in vec2 uv;
in float face_v;
flat in float layer;
flat in vec3 normal;
in vec3 position;
centroid in float openness, contact;
centroid in vec3 glow, fog_color;
flat in vec3 filter_color;
flat in float emission;

layout(location = 0) out vec4 frag_color;

const vec3 TORCH_COLOR = vec3(1.0, 0.83, 0.42);

// The engine has folded the basis constants and the cosine lobe into the coefficients.
vec3 harmonic_light(vec3 c[9], vec3 n) {
    if (!u_harmonics) return c[0];
    vec3 linear = c[1] * n.x + c[2] * n.y + c[3] * n.z;
    vec3 products = c[4] * (n.x * n.y) + c[5] * (n.y * n.z) + c[6] * (n.x * n.z);
    vec3 squares = c[7] * (n.x * n.x - n.z * n.z) + c[8] * (3.0 * n.y * n.y - 1.0);
    return max(c[0] + linear + products + squares, 0.0);
}

void main() {
    // Antialiasing can shade a point just past the face, where the tile would wrap round and put
    // dirt on top of grass. Such a point steps one pixel back in.
    float v = uv.y - trunc(clamp(face_v, -1.0, 1.0)) * fwidth(uv.y);
    vec3 place = displaced(vec3(uv.x, v, layer), position, normal);
    vec4 texel = textureGrad(u_texture_array_0, place, dFdx(uv), dFdy(uv));
    vec3 surface = textureGrad(u_surface_maps, place, dFdx(uv), dFdy(uv)).rgb;
    if (texel.a < 0.5) discard;
    vec3 albedo = pow(texel.rgb, vec3(2.2));

    vec2 lean = u_normal_maps ? (surface.xy * 255.0 - 128.0) / 127.0 : vec2(0);
    vec3 along_u = vec3(normal.z + abs(normal.y), 0, -normal.x), along_v = vec3(0, abs(normal.y) - 1.0, normal.y);
    vec3 bumped = normalize(along_u * lean.x + along_v * lean.y + normal * sqrt(max(1.0 - dot(lean, lean), 0.01)));
    float gloss = u_specular_maps ? surface.z : 0.0;

    vec3 inside = u_cave_light ? harmonic_light(u_cave_harmonics, bumped) : vec3(0);
    vec3 ambient = mix(inside, harmonic_light(u_sky_harmonics, bumped) * filter_color, openness);

    float depth = length(position);
    vec3 to_eye = -position / depth;
    // Inverse-square, from a flame of some size so that it stays finite at arm's length.
    float intensity = u_torch ? 6.0 / (depth * depth + 4.0) * (1.0 - 0.8 * openness) : 0.0;
    float lambert = pow(max(dot(bumped, to_eye), 0.0), 1.0 + 8.0 * gloss);
    float sun_glint = pow(max(dot(bumped, normalize(to_eye + u_light_direction)), 0.0), 40.0) * openness;
    vec3 glint = gloss * (TORCH_COLOR * intensity * pow(lambert, 4.0) * 2.5 + u_direct_light * sun_glint);

    vec3 color = albedo * ((ambient + glow) * contact + TORCH_COLOR * intensity * lambert);
    color = mix(color + glint * sqrt(albedo), albedo * 1.15, emission);
#if u_has_emission_maps
    color = max(color, pow(texture(u_emission_maps, place).rgb, vec3(2.2)) * 1.15);
#endif

    float thickness = u_fog ? depth * u_haze * 0.4 : 0.0;
    color = mix(pow(fog_color, vec3(2.2)), color, exp(-thickness * thickness));
    float left = left_at(position);
    frag_color = vec4(pow(min(color, 1.0), vec3(1.0 / u_gamma)) * left, left);
}
