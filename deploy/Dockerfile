# One image for every service. From the repository's root: docker build -f deploy/Dockerfile -t jusante .
FROM node:24-bookworm-slim AS build
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts

FROM node:24-bookworm-slim
WORKDIR /app
ENV NODE_ENV=production
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY --from=build /app/package.json /app/LICENSE ./
# By number, so that Kubernetes can tell that it is not root.
USER 1000:1000
EXPOSE 7420
CMD ["node", "dist/cli/main.js", "--help"]
